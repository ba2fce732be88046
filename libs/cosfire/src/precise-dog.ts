import type { Raster } from '#imaging';
import type { CosfireSettings, Polarity } from './bank.js';
import { gaussianTaps } from './gaussian.js';

/**
 * The thresholded DoG maps with every sum in double precision. Configuring a filter picks peaks
 * to the degree, and the rounding of the kernel's single-precision sums would move some.
 */
export function preciseDog(
  raster: Raster,
  { sigma, threshold }: CosfireSettings,
): Record<Polarity, Raster> {
  const [narrow, wide] = [preciseBlur(raster, sigma / 2), preciseBlur(raster, sigma)];
  return { on: difference(narrow, wide, threshold), off: difference(wide, narrow, threshold) };
}

function difference(plus: Raster, minus: Raster, threshold: number): Raster {
  const pixels = plus.pixels.slice();
  let peak = 0;
  for (let at = 0; at < pixels.length; at++) {
    pixels[at] -= minus.pixels[at];
    if (pixels[at] > peak) peak = pixels[at];
  }
  for (let at = 0; at < pixels.length; at++) if (pixels[at] < threshold * peak) pixels[at] = 0;
  return { ...plus, pixels };
}

function preciseBlur(raster: Raster, sigma: number): Raster {
  const taps = gaussianTaps(sigma);
  return blurColumnsIntoRows(blurColumnsIntoRows(raster, taps), taps);
}

/** Blurs down the columns and transposes, so that doing it twice blurs both ways. */
function blurColumnsIntoRows({ width, height, pixels }: Raster, taps: number[]): Raster {
  const radius = taps.length - 1;
  const sums = new Float64Array(pixels.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const value = pixels[y * width + x];
      if (value === 0 || !Number.isFinite(value)) continue;
      for (let to = Math.max(y - radius, 0); to <= Math.min(y + radius, height - 1); to++) {
        sums[x * height + to] += value * taps[Math.abs(to - y)];
      }
    }
  }
  return { width: height, height: width, pixels: new Float32Array(sums) };
}
