import type { SkyPosition } from '../raster.js';
import { separationDegrees } from './angles.js';
import { RADIANS_PER_DEGREE } from './vector.js';

/** Zones 3′ high: a search the size of a radio galaxy reads one or two. */
const ZONES = 3600;

/**
 * Positions in zones of declination, each sorted by right ascension. It is plain data in shared
 * memory, so posting it to a worker thread copies nothing.
 */
export interface ZoneIndex {
  readonly ra: Float64Array;
  readonly dec: Float64Array;
  /** Where each position stood in the list that was indexed. */
  readonly row: Uint32Array;
  /** Zone z runs from `zoneStart[z]` up to `zoneStart[z + 1]`. */
  readonly zoneStart: Uint32Array;
}

export interface Neighbour {
  readonly row: number;
  readonly position: SkyPosition;
  readonly degrees: number;
}

const zoneOf = (dec: number): number =>
  Math.max(0, Math.min(ZONES - 1, Math.floor(((dec + 90) / 180) * ZONES)));

/** Right ascensions must be from 0° up to 360°. */
export function indexPositions(ra: readonly number[], dec: readonly number[]): ZoneIndex {
  const zoneStart = new Uint32Array(new SharedArrayBuffer(4 * (ZONES + 1)));
  for (const degrees of dec) zoneStart[zoneOf(degrees) + 1]++;
  for (let zone = 0; zone < ZONES; zone++) zoneStart[zone + 1] += zoneStart[zone];

  const row = new Uint32Array(new SharedArrayBuffer(4 * ra.length));
  const nextFree = zoneStart.slice();
  dec.forEach((degrees, i) => (row[nextFree[zoneOf(degrees)]++] = i));
  for (let zone = 0; zone < ZONES; zone++) {
    row.subarray(zoneStart[zone], zoneStart[zone + 1]).sort((a, b) => ra[a] - ra[b]);
  }

  const inOrder = (values: readonly number[]): Float64Array => {
    const sorted = new Float64Array(new SharedArrayBuffer(8 * row.length));
    row.forEach((from, to) => (sorted[to] = values[from]));
    return sorted;
  };
  return { ra: inOrder(ra), dec: inOrder(dec), row, zoneStart };
}

/** The positions within a radius of the centre, nearest first. */
export function findWithin(
  index: ZoneIndex,
  centre: SkyPosition,
  radiusDegrees: number,
): Neighbour[] {
  const found: Neighbour[] = [];
  const ranges = raRanges(centre, radiusDegrees);
  const lastZone = zoneOf(centre.dec + radiusDegrees);
  for (let zone = zoneOf(centre.dec - radiusDegrees); zone <= lastZone; zone++) {
    const end = index.zoneStart[zone + 1];
    for (const [least, most] of ranges) {
      const start = firstFrom(least, index.ra, index.zoneStart[zone], end);
      for (let i = start; i < end && index.ra[i] <= most; i++) {
        const position = { ra: index.ra[i], dec: index.dec[i] };
        const degrees = separationDegrees(centre, position);
        if (degrees <= radiusDegrees) found.push({ row: index.row[i], position, degrees });
      }
    }
  }
  return found.sort((a, b) => a.degrees - b.degrees || a.row - b.row);
}

/** The right ascensions that a circle spans: all if it holds a pole, and two ranges across 0°. */
function raRanges({ ra, dec }: SkyPosition, radiusDegrees: number): [number, number][] {
  if (Math.abs(dec) + radiusDegrees >= 90) return [[0, 360]];
  const sine = Math.sin(radiusDegrees * RADIANS_PER_DEGREE) / Math.cos(dec * RADIANS_PER_DEGREE);
  const reach = Math.asin(Math.min(1, sine)) / RADIANS_PER_DEGREE;
  const least = (((ra - reach) % 360) + 360) % 360;
  const most = least + 2 * reach;
  const pastZero: [number, number][] = most >= 360 ? [[0, most - 360]] : [];
  return [[least, most], ...pastZero];
}

function firstFrom(least: number, sorted: Float64Array, start: number, end: number): number {
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (sorted[middle] < least) start = middle + 1;
    else end = middle;
  }
  return start;
}
