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
  const down = tapsFor(raster.height, height, scale);
  const filter = (values: Float32Array): Float32Array =>
    filterAndTranspose(filterAndTranspose(values, across), down);

  const used = { left: across.start, top: down.start, width: across.span, height: down.span };
  const values = crop(raster, used).pixels;
  const mask = takeOutBlanks(values);
  const pixels = filter(values);
  if (mask) divideByWeights(pixels, filter(mask));
  return { width, height, pixels };
}

/** Sets blanks to zero. If there were any, gives a mask that is one elsewhere. */
function takeOutBlanks(values: Float32Array): Float32Array | undefined {
  let mask: Float32Array | undefined;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i])) continue;
    mask ??= new Float32Array(values.length).fill(1);
    mask[i] = 0;
    values[i] = 0;
  }
  return mask;
}

function divideByWeights(sums: Float32Array, weights: Float32Array): void {
  for (let i = 0; i < sums.length; i++) {
    sums[i] /= weights[i];
    if (weights[i] < LEAST_WEIGHT) sums[i] = NaN;
  }
}

/** Resamples each row into a column, so that doing it twice covers both axes. */
function filterAndTranspose(values: Float32Array, taps: Taps): Float32Array {
  const { span, count, offsets, weights } = taps;
  const rows = values.length / span;
  const result = new Float32Array(offsets.length * rows);
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < offsets.length; i++) {
      const first = row * span + offsets[i];
      let sum = 0;
      for (let tap = 0; tap < count; tap++) sum += weights[i * count + tap] * values[first + tap];
      result[i * rows + row] = sum;
    }
  }
  return result;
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
  for (let i = 0; i < outputLength; i++) {
    offsets[i] = firstOf(i) - start;
    const distance = firstOf(i) - centreOf(i);
    let total = 0;
    for (let tap = 0; tap < count; tap++) total += catmullRom((distance + tap) / stretch);
    for (let tap = 0; tap < count; tap++) {
      weights[i * count + tap] = catmullRom((distance + tap) / stretch) / total;
    }
  }
  return { start, span: offsets[outputLength - 1] + count, count, offsets, weights };
}

function catmullRom(distance: number): number {
  const x = Math.min(2, Math.abs(distance));
  return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((-0.5 * x + 2.5) * x - 4) * x + 2;
}
