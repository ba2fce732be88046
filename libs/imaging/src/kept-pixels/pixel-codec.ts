// Pixels as whole steps. Each is stored as its difference from what its neighbours predict, which
// is small because a radio image is smooth on the scale of its beam. zlib codes the differences.
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Raster } from '../raster.js';

/** Keeps every difference within 32-bit arithmetic. */
export const MOST_STEPS = 2 ** 24;

const BLANK = 0;
const LONGEST_CODE_BYTES = 5;

/** No pixel may be more than MOST_STEPS from zero. Zero stays zero, and a blank stays blank. */
export function encodePixels({ width, height, pixels }: Raster, step: number): Buffer {
  const bytes = Buffer.allocUnsafe(pixels.length * LONGEST_CODE_BYTES);
  const rowAbove = new Int32Array(width);
  const stepsPerUnit = 1 / step;
  let at = 0;
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0, left = 0, aboveLeft = 0; column < width; column++, i++) {
      const above = rowAbove[column];
      let code = BLANK;
      if (Number.isFinite(pixels[i])) {
        const steps = Math.floor(pixels[i] * stepsPerUnit + 0.5) | 0;
        const difference = steps - predict(left, above, aboveLeft);
        code = ((difference << 1) ^ (difference >> 31)) + 1;
        left = steps;
      }
      for (; code > 0x7f; code >>>= 7) bytes[at++] = code | 0x80;
      bytes[at++] = code;
      rowAbove[column] = left;
      aboveLeft = above;
    }
  }
  // Noise never repeats, so only runs of one value are worth looking for.
  return deflateRawSync(bytes.subarray(0, at), { strategy: constants.Z_RLE });
}

/** Throws unless the bytes hold exactly this many pixels. */
export function decodePixels(
  coded: Uint8Array,
  { width, height, step }: { width: number; height: number; step: number },
): Float32Array {
  const bytes = inflateRawSync(coded, { maxOutputLength: width * height * LONGEST_CODE_BYTES });
  const pixels = new Float32Array(width * height);
  const rowAbove = new Int32Array(width);
  let at = 0;
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0, left = 0, aboveLeft = 0; column < width; column++, i++) {
      const above = rowAbove[column];
      let code = 0;
      for (let shift = 0, byte = 0x80; byte > 0x7f; shift += 7) {
        byte = bytes[at++];
        code |= (byte & 0x7f) << shift;
      }
      if (code === BLANK) pixels[i] = NaN;
      else {
        left = predict(left, above, aboveLeft) + (((code - 1) >>> 1) ^ -((code - 1) & 1));
        pixels[i] = left * step;
      }
      rowAbove[column] = left;
      aboveLeft = above;
    }
  }
  if (at !== bytes.length) throw new RangeError('the pixels do not fill the image');
  return pixels;
}

/** The best guess for noise under a beam three pixels wide, whose neighbours correlate by 3/4. */
function predict(left: number, above: number, aboveLeft: number): number {
  return (3 * (left + above) - 2 * aboveLeft + 2) >> 2;
}
