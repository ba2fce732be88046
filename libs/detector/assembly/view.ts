import { blackRaster, Raster } from '../../imaging/assembly/raster';
import { boundsOf, Emission, paint } from './emission';

/**
 * A square view of the emission about (x, y). Each of its pixels is the mean of `samples` ×
 * `samples` points, and (cos, sin) is the step from one point to the next along a row.
 */
export function drawView(
  emission: Emission,
  size: i32,
  samples: i32,
  x: f64,
  y: f64,
  cos: f64,
  sin: f64,
): Raster {
  const bounds = boundsOf(emission);
  const left = bounds[0] - 1;
  const top = bounds[1] - 1;
  const patch = paint(emission, bounds[2] + 2 - left, bounds[3] + 2 - top, -left, -top, 1);
  const middle = (size >> 1) * samples + <f64>(samples - 1) / 2;
  const view = blackRaster(size, size);
  const pixels = view.pixels;
  for (let row = 0; row < size * samples; row++) {
    const rowX = x - left - (row - middle) * sin;
    const rowY = y - top + (row - middle) * cos;
    // Only the stretch of the row that crosses the patch is read.
    const from = max(entry(rowX, cos, patch.width), entry(rowY, sin, patch.height));
    const to = -max(entry(rowX, -cos, patch.width), entry(rowY, -sin, patch.height));
    const first = <i32>min(max(from + middle, 0), size * samples);
    const last = <i32>floor(max(min(to + middle, size * samples - 1), -1));
    let at = (row / samples) * size + first / samples;
    for (let column = first, sample = first % samples; column <= last; column++) {
      const value = patch.between(rowX + (column - middle) * cos, rowY + (column - middle) * sin);
      if (value > 0) pixels[at] = <f32>(pixels[at] + value / (samples * samples));
      if (++sample < samples) continue;
      sample = 0;
      at++;
    }
  }
  return view;
}

/** The least n for which start + n × step lies between 0 and `length`. */
function entry(start: f64, step: f64, length: f64): f64 {
  return step === 0 ? -Infinity : (step > 0 ? -start : length - start) / step;
}
