// Pixels as whole steps. Each is stored as its difference from what its neighbours predict, which
// is small because a radio image is smooth on the scale of its beam. The differences are deflated.
// A difference d has the code 2d + 1, or −2d if it is negative, and a blank has 0. A code takes seven
// bits a byte, the lowest first.
import { inflateRawSync } from 'node:zlib';
import { KernelRaster } from '../kernel-raster.js';
import { kernel } from '../kernel.js';
import type { Raster } from '../raster.js';

/** Keeps every difference within 32-bit arithmetic. */
export const MOST_STEPS = 2 ** 24;

const BLANK = 0;
const LONGEST_CODE_BYTES = 5;

/** The greatest size of a finite pixel. */
export const peakOf = (raster: Raster): number =>
  kernel.use(() => kernel.run.peakSize(KernelRaster.copyOf(kernel, raster).address));

/** No pixel may be more than MOST_STEPS from zero. Zero stays zero, and a blank stays blank. */
export function encodePixels(raster: Raster, step: number): Buffer {
  return kernel.use(() => {
    const { run, arena } = kernel;
    const { address } = KernelRaster.copyOf(kernel, raster);
    const coded = run.deflate(run.codeDifferences(address, 1 / step));
    return Buffer.from(arena.view(Uint8Array, coded + 4, arena.wordAt(coded, 0)));
  });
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
