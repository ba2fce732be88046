import type { Raster } from '../raster.js';

/**
 * Crops or pads to a square about the centre, which is pixel ⌊size / 2⌋ on each axis.
 * Padding is blank. A raster that already has the size is returned as it is.
 */
export function frame(raster: Raster, sizePx: number): Raster {
  const { width, height } = raster;
  if (width === sizePx && height === sizePx) return raster;

  const left = (width >> 1) - (sizePx >> 1);
  const top = (height >> 1) - (sizePx >> 1);
  const [firstColumn, endColumn] = [Math.max(left, 0), Math.min(left + sizePx, width)];
  const pixels = new Float32Array(sizePx * sizePx).fill(NaN);
  for (let row = Math.max(top, 0); row < Math.min(top + sizePx, height); row++) {
    const kept = raster.pixels.subarray(row * width + firstColumn, row * width + endColumn);
    pixels.set(kept, (row - top) * sizePx + firstColumn - left);
  }
  return { width: sizePx, height: sizePx, pixels };
}
