import { roundUp } from '#wasm';
import { kernel } from '../kernel.js';

export interface Noise {
  readonly median: number;
  /** Standard deviation. */
  readonly spread: number;
}

const LARGEST_FLOAT = 2 ** 128;

/** Lends `work` a sample of the finite pixels. */
export function withPixelSample<Result>(
  pixels: Float32Array,
  work: (sample: PixelSample) => Result,
): Result {
  return kernel.use(() => work(new PixelSample(pixels)));
}

/** Pixels that can be clipped to a narrower range again and again. They are never moved or sorted. */
class PixelSample {
  private readonly pixels: number;
  private readonly paddedCount: number;
  private readonly moments: number;
  private low = -LARGEST_FLOAT;
  private high = LARGEST_FLOAT;
  private hasHistogram = false;

  constructor(pixels: Float32Array) {
    const { arena } = kernel;
    this.paddedCount = roundUp(pixels.length, 8);
    this.moments = arena.allocate(4 * 8);
    this.pixels = arena.allocate(this.paddedCount * 4);
    arena.view(Float32Array, this.pixels, this.paddedCount).fill(NaN, pixels.length).set(pixels);
  }

  /** Drops the pixels that are further than `distance` from `centre`. */
  clip(centre: number, distance: number): void {
    this.low = Math.max(this.low, centre - distance);
    this.high = Math.min(this.high, centre + distance);
  }

  /** Of the pixels still kept. Both figures are NaN if there are none. */
  measure(): Noise {
    const { run, arena } = kernel;
    // Squares are summed about the middle of the range, so that an offset costs no precision.
    const centre = (this.low + this.high) / 2;
    run.sumMoments(this.pixels, this.paddedCount, this.low, this.high, centre, this.moments);
    const count = arena.doubleAt(this.moments, 0);
    if (count === 0) return { median: NaN, spread: NaN };

    const below = arena.doubleAt(this.moments, 1);
    const sum = arena.doubleAt(this.moments, 2);
    const squares = arena.doubleAt(this.moments, 3);
    const spread = Math.sqrt(Math.max(squares / count - (sum / count) ** 2, 0));
    if (!this.hasHistogram) this.buildHistogram(centre + sum / count, spread);
    const lower = run.valueAtRank(below + ((count - 1) >> 1));
    const upper = count % 2 === 1 ? lower : run.valueAtRank(below + (count >> 1));
    return { median: (lower + upper) / 2, spread };
  }

  /** A median is never more than a standard deviation from the mean. */
  private buildHistogram(mean: number, spread: number): void {
    kernel.run.buildHistogram(this.pixels, this.paddedCount, mean - spread, mean + spread);
    this.hasHistogram = true;
  }
}
