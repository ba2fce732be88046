import type { Raster } from '#imaging';
import type { ViewSettings } from '../recipe.js';
import { ellipseOf, raisedTo, rangeOf, valueAt, type Emission } from '../source/emission.js';
import { chained, type Mapping, shift } from '../source/grid.js';

/**
 * Shows every source the same way, so that filters see its shape and not its place, angle or size.
 * Small sources are not enlarged: that would only enlarge the beam.
 */
export function standardView(emission: Emission, settings: ViewSettings): Raster {
  const { sizePx, maxSpreadPx, contrastPower } = settings;
  const compressed = raisedTo(emission, contrastPower);
  const ellipse = ellipseOf(compressed);
  const { patch, left, top } = patchOf(compressed);
  const shrink = Math.max(ellipse.majorPx / maxSpreadPx, 1);
  // Each pixel of the view sums a grid of samples that are at most one source pixel apart.
  const samples = Math.ceil(shrink);
  const cos = (Math.cos(ellipse.angleRadians) * shrink) / samples;
  const sin = (Math.sin(ellipse.angleRadians) * shrink) / samples;
  const middle = (sizePx >> 1) * samples + (samples - 1) / 2;

  const pixels = new Float32Array(sizePx * sizePx);
  for (let row = 0; row < sizePx * samples; row++) {
    const first = Math.floor(row / samples) * sizePx;
    const x = ellipse.x - left - (row - middle) * sin;
    const y = ellipse.y - top + (row - middle) * cos;
    // Only the stretch of the row that crosses the patch is read.
    const [[fromX, toX], [fromY, toY]] = [
      stepsWithin(x, cos, patch.width),
      stepsWithin(y, sin, patch.height),
    ];
    const last = Math.min(Math.min(toX, toY) + middle, sizePx * samples - 1);
    for (
      let column = Math.max(Math.floor(Math.max(fromX, fromY) + middle), 0);
      column <= last;
      column++
    ) {
      const value = valueAt(patch, x + (column - middle) * cos, y + (column - middle) * sin);
      if (value > 0) pixels[first + Math.floor(column / samples)] += value / (samples * samples);
    }
  }
  return { width: sizePx, height: sizePx, pixels };
}

/** The range of n for which start + n × step lies between 0 and `length`. */
function stepsWithin(start: number, step: number, length: number): [from: number, to: number] {
  if (step === 0) return [-Infinity, Infinity];
  return step > 0
    ? [-start / step, (length - start) / step]
    : [(length - start) / step, -start / step];
}

/** From the pixels of that view to those of the emission. */
export function viewFrame(
  emission: Emission,
  { sizePx, maxSpreadPx, contrastPower }: ViewSettings,
): Mapping {
  const { x, y, majorPx, angleRadians } = ellipseOf(raisedTo(emission, contrastPower));
  const shrink = Math.max(majorPx / maxSpreadPx, 1);
  const [cos, sin] = [Math.cos(angleRadians) * shrink, Math.sin(angleRadians) * shrink];
  return chained(shift(-(sizePx >> 1), -(sizePx >> 1)), [cos, -sin, x, sin, cos, y]);
}

/** The smallest raster that holds the emission with a margin of one pixel. */
function patchOf({ x, y, values }: Emission): { patch: Raster; left: number; top: number } {
  const [[minX, maxX], [minY, maxY]] = [rangeOf(x), rangeOf(y)];
  const [left, top] = [minX - 1, minY - 1];
  const [width, height] = [maxX + 2 - left, maxY + 2 - top];
  const pixels = new Float32Array(width * height);
  values.forEach((value, i) => (pixels[(y[i] - top) * width + x[i] - left] = value));
  return { patch: { width, height, pixels }, left, top };
}
