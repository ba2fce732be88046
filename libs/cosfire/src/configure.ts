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
  const circle = new Float32Array(360);
  for (let degrees = 0; degrees < 360; degrees++) {
    const angle = (degrees * Math.PI) / 180;
    const x = (map.width >> 1) + rho * Math.cos(angle);
    circle[degrees] = bilinear(map, x, (map.height >> 1) + rho * Math.sin(angle));
  }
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

function bilinear(map: Raster, x: number, y: number): number {
  const row = Math.floor(y);
  return alongRow(map, x, row) * (row + 1 - y) + alongRow(map, x, row + 1) * (y - row);
}

function alongRow(map: Raster, x: number, row: number): number {
  const column = Math.floor(x);
  return (
    pixelAt(map, column, row) * (column + 1 - x) + pixelAt(map, column + 1, row) * (x - column)
  );
}

function pixelAt({ width, height, pixels }: Raster, column: number, row: number): number {
  return column >= 0 && column < width && row >= 0 && row < height
    ? pixels[row * width + column]
    : 0;
}
