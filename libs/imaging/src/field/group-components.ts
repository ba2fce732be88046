import type { Point } from '../sky/projections.js';
import type { Component } from './components.js';
import { distancePx, PointGrid } from './point-grid.js';

/** Nothing wider would fit a cutout. */
export const WIDEST_SOURCE_BEAMS = 40;
const TOUCHING_BEAMS = 2;
const BEAMS_PER_ROOT_FLUX = 0.7;
const LOBE_FLUX_RATIO = 5;

/** The islands that seem to be one galaxy. */
export interface Group {
  readonly centre: Point;
  readonly members: Component[];
}

export function groupComponents(components: Component[], beamPx: number): Group[] {
  const widestPx = WIDEST_SOURCE_BEAMS * beamPx;
  const groupOf = new Map(components.map((component) => [component, [component]]));
  for (const { a, b } of findLinks(components, beamPx)) {
    const [first, second] = [groupOf.get(a) ?? [], groupOf.get(b) ?? []];
    // Without a bound, a crowded field would chain into one source.
    const isTooWide = first.some((m) =>
      second.some((n) => distancePx(m.centre, n.centre) > widestPx),
    );
    if (first === second || isTooWide) continue;
    first.push(...second);
    for (const member of second) groupOf.set(member, first);
  }
  return [...new Set(groupOf.values())].map((members) => ({ centre: centreOf(members), members }));
}

interface Link {
  a: Component;
  b: Component;
  distance: number;
}

/** Nearest first. */
function findLinks(components: Component[], beamPx: number): Link[] {
  const grid = new PointGrid<Component>(WIDEST_SOURCE_BEAMS * beamPx);
  const links: Link[] = [];
  for (const b of components) {
    for (const a of grid.near(b.centre)) {
      const distance = distancePx(a.centre, b.centre);
      if (areRelated(a, b, distance, beamPx)) links.push({ a, b, distance });
    }
    grid.add(b.centre, b);
  }
  return links.sort((p, q) => p.distance - q.distance);
}

function areRelated(a: Component, b: Component, distance: number, beamPx: number): boolean {
  const gapBeams = (distance - a.reach - b.reach) / beamPx;
  if (gapBeams <= TOUCHING_BEAMS) return true;
  const areAlike = Math.max(a.flux, b.flux) <= LOBE_FLUX_RATIO * Math.min(a.flux, b.flux);
  return areAlike && distance / beamPx <= BEAMS_PER_ROOT_FLUX * Math.sqrt(a.flux + b.flux);
}

function centreOf(members: Component[]): Point {
  const total = members.reduce((sum, { area }) => sum + area, 0);
  const mean = (axis: 0 | 1): number =>
    members.reduce((sum, { area, centre }) => sum + area * centre[axis], 0) / total;
  return [mean(0), mean(1)];
}
