import type { Overview } from '#history/shapes';
import { project } from './hammer.js';

type Position = [ra: number, dec: number];

/** Map units from the equator to a pole. */
export const MAP_SCALE = 160;

const SHADES = 6;
const GALACTIC_POLE = { ra: 192.85948, dec: 27.12825 };
const RADIANS = Math.PI / 180;

export function mapPoint(ra: number, dec: number): { x: number; y: number } {
  const [x, y] = project(ra, dec);
  return { x: x * MAP_SCALE, y: y * MAP_SCALE };
}

function line(positions: Position[]): string {
  const points = positions.map(([ra, dec]) => mapPoint(ra, dec));
  return `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;
}

const range = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);

export const GRATICULE = [
  ...range(30, 330, 30).map((ra) => line(range(-90, 90, 3).map((dec) => [ra, dec]))),
  ...range(-60, 60, 30).map((dec) => line(range(0, 360, 5).map((ra) => [ra, dec]))),
].join('');

/** The great circle 90° from the Galactic pole. */
export const GALACTIC_PLANE = line(
  range(0, 360, 2).map((ra) => {
    const slope =
      -Math.cos((ra - GALACTIC_POLE.ra) * RADIANS) / Math.tan(GALACTIC_POLE.dec * RADIANS);
    return [ra, Math.atan(slope) / RADIANS];
  }),
);

function cellOutline(ra: number, dec: number, sideDegrees: number): string {
  const half = sideDegrees / 2;
  const [west, east] = [Math.max(0, ra - half), Math.min(360, ra + half)];
  const [south, north] = [Math.max(-90, dec - half), Math.min(90, dec + half)];
  return `${line([
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ])}Z`;
}

/** One path for each shade, so that thousands of cells make a handful of elements. */
export function densityPaths({ cells, cellDegrees }: Overview['sky']): {
  shades: { path: string; opacity: number }[];
  most: number;
} {
  const most = cells.reduce((most, { sources }) => Math.max(most, sources), 0);
  const shades = range(1, SHADES, 1).map((shade) => ({ path: '', opacity: shade / SHADES }));
  for (const { ra, dec, sources } of cells) {
    shades[Math.ceil((SHADES * sources) / most) - 1].path += cellOutline(ra, dec, cellDegrees);
  }
  return { shades, most };
}
