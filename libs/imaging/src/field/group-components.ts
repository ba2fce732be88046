import type { Point } from '../sky/projections.js';
import type { Component } from './components.js';
import { distancePx, PointGrid } from './point-grid.js';

/** Nothing wider would fit a cutout. */
export const WIDEST_SOURCE_BEAMS = 40;
const TOUCHING_BEAMS = 2;
const FARTHEST_LOBE_BEAMS = 25;
const RESOLVED_BEAMS = 0.35;
const CORE_DETOUR_BEAMS = 2;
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
    if (first === second) continue;
    // Without a bound, a crowded field would chain into one source.
    const isTooWide = first.some((m) =>
      second.some((n) => distancePx(m.centre, n.centre) > widestPx),
    );
    if (isTooWide) continue;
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
  for (const component of components) grid.add(component.centre, component);
  const links: Link[] = [];
  for (const a of components) {
    const neighbours = grid.near(a.centre).filter((b) => b !== a);
    for (const b of neighbours) {
      const distance = distancePx(a.centre, b.centre);
      if (!areRelated(a, b, distance, beamPx)) continue;
      const between = neighbours.filter((c) => liesBetween(c.centre, a.centre, b.centre, beamPx));
      links.push(...[b, ...between].map((other) => ({ a, b: other, distance })));
    }
  }
  return links.sort((p, q) => p.distance - q.distance);
}

/** A faint core would not join either lobe by itself. */
function liesBetween(point: Point, a: Point, b: Point, beamPx: number): boolean {
  const detour = distancePx(a, point) + distancePx(point, b) - distancePx(a, b);
  return detour <= CORE_DETOUR_BEAMS * beamPx;
}

function areRelated(a: Component, b: Component, distance: number, beamPx: number): boolean {
  const gap = distance - a.reach - b.reach;
  if (gap <= TOUCHING_BEAMS * beamPx + a.overhang + b.overhang) return true;
  if (distance > FARTHEST_LOBE_BEAMS * beamPx) return false;

  // Most sources are faint points. Two resolved ones, or two bright and alike, are seldom chance.
  const areResolved = Math.min(a.overhang, b.overhang) > RESOLVED_BEAMS * beamPx;
  const areAlike = Math.max(a.flux, b.flux) <= LOBE_FLUX_RATIO * Math.min(a.flux, b.flux);
  const areBright = distance <= BEAMS_PER_ROOT_FLUX * Math.sqrt(a.flux + b.flux) * beamPx;
  return areResolved || (areAlike && areBright);
}

function centreOf(members: Component[]): Point {
  const total = members.reduce((sum, { area }) => sum + area, 0);
  const mean = (axis: 0 | 1): number =>
    members.reduce((sum, { area, centre }) => sum + area * centre[axis], 0) / total;
  return [mean(0), mean(1)];
}
