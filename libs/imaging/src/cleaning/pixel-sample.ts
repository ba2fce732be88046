import { instantiate, roundUp, type Instance } from '#wasm';

/** The exports of ../../assembly, where each is described. */
interface Functions {
  sumMoments(
    pixels: number,
    count: number,
    low: number,
    high: number,
    centre: number,
    moments: number,
  ): void;
  buildHistogram(
    pixels: number,
    count: number,
    low: number,
    high: number,
    bins: number,
    members: number,
  ): void;
  valueAtRank(rank: number): number;
}

export interface Noise {
  readonly median: number;
  /** Standard deviation. */
  readonly spread: number;
}

const LARGEST_FLOAT = 2 ** 128;
/** A WebAssembly memory never shrinks, so a larger image gets one that is dropped afterwards. */
const MOST_SHARED_PIXELS = 1 << 20;

let shared: Instance<Functions> | undefined;

/** Lends `work` a sample of the finite pixels. */
export function withPixelSample<Result>(
  pixels: Float32Array,
  work: (sample: PixelSample) => Result,
): Result {
  const kernel =
    pixels.length > MOST_SHARED_PIXELS
      ? instantiate<Functions>('imaging')
      : (shared ??= instantiate<Functions>('imaging'));
  return kernel.arena.scoped(() => work(new PixelSample(kernel, pixels)));
}

/** Pixels that can be clipped to a narrower range again and again. They are never moved or sorted. */
class PixelSample {
  private readonly pixels: number;
  private readonly paddedCount: number;
  private readonly moments: number;
  private low = -LARGEST_FLOAT;
  private high = LARGEST_FLOAT;
  private hasHistogram = false;

  constructor(
    private readonly kernel: Instance<Functions>,
    pixels: Float32Array,
  ) {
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
    const { run, arena } = this.kernel;
    // Squares are summed about the middle of the range, so that an offset costs no precision.
    const centre = (this.low + this.high) / 2;
    run.sumMoments(this.pixels, this.paddedCount, this.low, this.high, centre, this.moments);
    const [count, below, sum, squares] = arena.view(Float64Array, this.moments, 4);
    if (count === 0) return { median: NaN, spread: NaN };

    const spread = Math.sqrt(Math.max(squares / count - (sum / count) ** 2, 0));
    if (!this.hasHistogram) this.buildHistogram(centre + sum / count, spread);
    const lower = run.valueAtRank(below + ((count - 1) >> 1));
    const upper = count % 2 === 1 ? lower : run.valueAtRank(below + (count >> 1));
    return { median: (lower + upper) / 2, spread };
  }

  /** A median is never more than a standard deviation from the mean. */
  private buildHistogram(mean: number, spread: number): void {
    const { run, arena } = this.kernel;
    const bins = arena.allocate(this.paddedCount * 2);
    const members = arena.allocate(this.paddedCount * 4);
    run.buildHistogram(this.pixels, this.paddedCount, mean - spread, mean + spread, bins, members);
    this.hasHistogram = true;
  }
}
