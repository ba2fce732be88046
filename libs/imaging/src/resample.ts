import { KernelRaster } from './kernel-raster.js';
import { kernel } from './kernel.js';
import { checkImageSize } from './limits.js';
import type { Raster } from './raster.js';
import { crop } from './region.js';

/** A result that draws less than this share of its weight from real pixels is blank. */
const LEAST_WEIGHT = 0.5;

/** How one axis is resampled. Output `i` weighs `count` inputs from `start + offsets[i]` on. */
interface Taps {
  readonly start: number;
  readonly span: number;
  readonly count: number;
  readonly offsets: Int32Array;
  readonly weights: Float32Array;
}

/**
 * Magnifies by `scale` about the centre, keeping surface brightness. The cubic kernel widens when
 * shrinking, so nothing aliases, and blanks neither spread nor darken their surroundings.
 * `maxSizePx` crops the result about the centre, and what is cropped is never computed.
 */
export function resample(raster: Raster, scale: number, maxSizePx = Infinity): Raster {
  if (!(scale > 0 && scale < Infinity)) throw new RangeError(`cannot resample by ${scale}`);
  const [width, height] = [raster.width, raster.height].map((length) =>
    Math.min(maxSizePx, Math.max(1, Math.round(length * scale))),
  );
  checkImageSize(width, height);
  const across = tapsFor(raster.width, width, scale);
  const down = raster.height === raster.width ? across : tapsFor(raster.height, height, scale);
  const used = { left: across.start, top: down.start, width: across.span, height: down.span };
  const isWhole = used.width === raster.width && used.height === raster.height;
  return kernel.use(() => {
    const values = KernelRaster.copyOf(kernel, isWhole ? raster : crop(raster, used));
    const filter = (address: number): number => pass(pass(address, across), down);
    // Blanks count as zeros, and the weight that they took is then divided out.
    const mask = values.hasBlanks() ? kernel.run.takeOutBlanks(values.address) : undefined;
    const result = filter(values.address);
    if (mask !== undefined) kernel.run.divideByWeights(result, filter(mask), LEAST_WEIGHT);
    return new KernelRaster(kernel, result).toRaster();
  });
}

/** Bilinear. Undefined outside the frame. */
export function valueBetween(
  { width, height, pixels }: Raster,
  x: number,
  y: number,
): number | undefined {
  const column = Math.floor(x);
  const row = Math.floor(y);
  if (column < 0 || row < 0 || column >= width - 1 || row >= height - 1) return undefined;
  const at = row * width + column;
  const upper = pixels[at] + (x - column) * (pixels[at + 1] - pixels[at]);
  const lower = pixels[at + width] + (x - column) * (pixels[at + width + 1] - pixels[at + width]);
  return upper + (y - row) * (lower - upper);
}

function pass(address: number, { count, offsets, weights }: Taps): number {
  const { run, arena } = kernel;
  return run.filterAndTranspose(
    address,
    offsets.length,
    count,
    arena.copyIn(offsets),
    arena.copyIn(weights),
  );
}

function tapsFor(inputLength: number, outputLength: number, scale: number): Taps {
  const stretch = Math.max(1, 1 / scale);
  const count = Math.min(inputLength, Math.ceil(4 * stretch));
  const centreOf = (i: number): number =>
    (i - (outputLength - 1) / 2) / scale + (inputLength - 1) / 2;
  const firstOf = (i: number): number =>
    Math.max(0, Math.min(inputLength - count, Math.floor(centreOf(i) - 2 * stretch) + 1));

  const start = firstOf(0);
  const offsets = new Int32Array(outputLength);
  const weights = new Float32Array(outputLength * count);
  const heights = new Float64Array(count);
  for (let i = 0; i < outputLength; i++) {
    const first = firstOf(i);
    const distance = first - centreOf(i);
    offsets[i] = first - start;
    let total = 0;
    for (let tap = 0; tap < count; tap++)
      total += heights[tap] = catmullRom((distance + tap) / stretch);
    for (let tap = 0; tap < count; tap++) weights[i * count + tap] = heights[tap] / total;
  }
  return { start, span: offsets[outputLength - 1] + count, count, offsets, weights };
}

function catmullRom(distance: number): number {
  const x = Math.min(2, Math.abs(distance));
  return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((-0.5 * x + 2.5) * x - 4) * x + 2;
}
