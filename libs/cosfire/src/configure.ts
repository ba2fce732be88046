import type { Raster } from '#imaging';
import type { CosfireSettings, FilterTuple } from './bank.js';
import { preciseDog } from './precise-dog.js';

/** A peak must be the highest this far along its circle, both ways. */
const PEAK_REACH_DEGREES = 22;

/** The tuples of the filter that a cleaned prototype makes, about pixel ⌊size / 2⌋ of each axis. */
export function configureFilter(prototype: Raster, settings: CosfireSettings): FilterTuple[] {
  const maps = preciseDog(prototype, settings);
  return (['on', 'off'] as const).flatMap((polarity) =>
    settings.radii.flatMap((rho) =>
      peakAngles(maps[polarity], rho).map((phi): FilterTuple => [
        rho,
        phi,
        settings.sigma,
        polarity,
      ]),
    ),
  );
}

function peakAngles(map: Raster, rho: number): number[] {
  const circle = Float32Array.from({ length: 360 }, (_, degrees) => {
    const angle = (degrees * Math.PI) / 180;
    const x = (map.width >> 1) + rho * Math.cos(angle);
    return bilinear(map, x, (map.height >> 1) + rho * Math.sin(angle));
  });
  if (rho === 0) return circle[0] > 0 ? [0] : [];
  return [...circle.keys()].filter((degrees) => isPeak(circle, degrees));
}

/** Of a level top, only the first degree counts. */
function isPeak(circle: Float32Array, degrees: number): boolean {
  const along = (step: number): number => circle[(degrees + step + 360) % 360];
  if (along(0) <= along(-1)) return false;
  for (let step = 1; step <= PEAK_REACH_DEGREES; step++) {
    if (Math.max(along(step), along(-step)) > along(0)) return false;
  }
  return true;
}

function bilinear({ width, height, pixels }: Raster, x: number, y: number): number {
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const pixel = (c: number, r: number): number =>
    c >= 0 && c < width && r >= 0 && r < height ? pixels[r * width + c] : 0;
  const across = (r: number): number =>
    pixel(column, r) * (column + 1 - x) + pixel(column + 1, r) * (x - column);
  return across(row) * (row + 1 - y) + across(row + 1) * (y - row);
}
