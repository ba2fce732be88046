import type { Raster } from '#imaging';
import { kernel, rasterAt } from '../kernel.js';
import type { ViewSettings } from '../recipe.js';
import type { Emission } from '../source/emission.js';
import { chained, type Mapping, shift } from '../source/grid.js';

/**
 * Shows every source the same way, so that filters see its shape and not its place, angle or size.
 * Small sources are not enlarged: that would only enlarge the beam.
 */
export function standardView(emission: Emission, settings: ViewSettings): Raster {
  const { sizePx, maxSpreadPx, contrastPower } = settings;
  const { address, ellipse } = emission.raisedTo(contrastPower);
  const shrink = Math.max(ellipse.majorPx / maxSpreadPx, 1);
  // Each pixel of the view sums a grid of samples that are at most one source pixel apart.
  const samples = Math.ceil(shrink);
  const cos = (ellipse.cos * shrink) / samples;
  const sin = (ellipse.sin * shrink) / samples;
  return rasterAt(
    kernel.run.drawView(address, sizePx, samples, ellipse.x, ellipse.y, cos, sin),
  ).toRaster();
}

/** From the pixels of that view to those of the emission. */
export function viewFrame(
  emission: Emission,
  { sizePx, maxSpreadPx, contrastPower }: ViewSettings,
): Mapping {
  const { ellipse } = emission.raisedTo(contrastPower);
  const shrink = Math.max(ellipse.majorPx / maxSpreadPx, 1);
  const [cos, sin] = [ellipse.cos * shrink, ellipse.sin * shrink];
  return chained(shift(-(sizePx >> 1), -(sizePx >> 1)), [
    cos,
    -sin,
    ellipse.x,
    sin,
    cos,
    ellipse.y,
  ]);
}
