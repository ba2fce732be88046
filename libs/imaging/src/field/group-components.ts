import type { Component } from './components.js';
import { distancePx, type Point, PointGrid } from './point-grid.js';
import { BRIGHT_SIGMAS } from './significance-map.js';

/** Two islands are one source if so close a neighbour, of their kind, is less likely than this. */
const MOST_CHANCE = 0.015;
/** Points, resolved islands and wide ones: how far they overhang, and how common such islands are. */
const KINDS = [
  { overhangBeams: 0, share: 1 },
  { overhangBeams: 0.35, share: 0.3 },
  { overhangBeams: 2, share: 0.05 },
];
/**
 * Between outlines. Within the first, a faint island is a chip off a resolved one. Beyond the second,
 * two islands must be alike in flux, as lobes are.
 */
const GAP_BEAMS = { ofChip: 1.5, ofAnyPair: 3, most: 60 };
const LOBE_FLUX_RATIO = { resolved: 15, unresolved: 5 };
/** A long lobe seldom points further than this from its twin. */
const FACING_RADIANS = Math.PI / 5;
/** A core midway makes two lobes at most this much likelier to be a pair. */
const CORE_ODDS = 10;
/** What cleaning leaves of a source's sidelobes: at most this share of its peak, this far out. */
const SIDELOBES = { share: 0.015, beams: 30 };
/** FIRST's counts, per square beam. Fields are seldom emptier, and counts fall alike in all. */
const SPARSEST_SKY = { density: 2e-4, atSigmas: 6, slope: -0.7 };
/** Islands that are left out of a field's counts, since they may all be one galaxy's. */
const ISLANDS_OF_ONE_SOURCE = 3;

/** The islands that seem to be one galaxy. */
export interface Group extends Point {
  readonly members: Component[];
  readonly area: number;
}

export const isResolved = ({ overhang }: Component, beamPx: number): boolean =>
  overhang > KINDS[1].overhangBeams * beamPx;

/** From a component's outline to a point, which is negative inside it. */
export const gapToPx = (component: Component, point: Point): number =>
  distancePx(component, point) - reachTowards(component, point);

export function gridOf(components: Component[], beamPx: number): PointGrid<Component> {
  const grid = new PointGrid<Component>((GAP_BEAMS.most / 2) * beamPx);
  for (const component of components) grid.add(component, component.reach);
  return grid;
}

/** Drops the islands that barely stand out beside a far brighter one. */
export function withoutSidelobes(components: Component[], beamPx: number): Component[] {
  const radiusPx = SIDELOBES.beams * beamPx;
  const bright = new PointGrid<Component>(radiusPx);
  for (const component of components) {
    if (component.peak * SIDELOBES.share > BRIGHT_SIGMAS / 2) bright.add(component, radiusPx);
  }
  const heightOf = ({ peak, noise = 1 }: Component): number => peak * noise;
  const isSidelobe = (faint: Component, source: Component): boolean =>
    heightOf(faint) < SIDELOBES.share * heightOf(source) && distancePx(faint, source) < radiusPx;
  return components.filter(
    (component) =>
      component.peak > BRIGHT_SIGMAS ||
      !bright.near(component, 0).some((source) => isSidelobe(component, source)),
  );
}

/** `areaPx` is the area that was searched. */
export function groupComponents(components: Component[], beamPx: number, areaPx: number): Group[] {
  const linker = new Linker(components, beamPx, areaPx);
  const groupOf = new Map(components.map((component) => [component, [component]]));
  for (const component of components) {
    for (const other of linker.linkedTo(component)) {
      const [first = [], second = []] = [groupOf.get(component), groupOf.get(other)];
      if (first === second) continue;
      for (const member of second) {
        first.push(member);
        groupOf.set(member, first);
      }
    }
  }
  return [...new Set(groupOf.values())].map(toGroup);
}

/**
 * The centre is that of the diffuse islands or of the others, whichever hold more. Lobes count by
 * their length, so that it stays between two of unequal size.
 */
function toGroup(members: Component[]): Group {
  const total = (islands: Component[], term: (island: Component) => number): number =>
    islands.reduce((sum, island) => sum + term(island), 0);
  const isMostlyDiffuse = total(members, ({ flux, isDiffuse }) => (isDiffuse ? flux : -flux)) > 0;
  const main = members.filter(({ isDiffuse }) => isDiffuse === isMostlyDiffuse);
  const mean = (axis: keyof Point): number =>
    total(main, (island) => Math.sqrt(island.area) * island[axis]) /
    total(main, ({ area }) => Math.sqrt(area));
  return { x: mean('x'), y: mean('y'), members, area: total(members, ({ area }) => area) };
}

function reachTowards({ x, y, reach, girth, angleRadians }: Component, point: Point): number {
  const angle = Math.atan2(point.y - y, point.x - x) - angleRadians;
  return (reach * girth) / Math.hypot(girth * Math.cos(angle), reach * Math.sin(angle)) || 0;
}

/** Judges pairs of islands against the field's own counts, so a crowded field joins fewer. */
class Linker {
  private readonly grid: PointGrid<Component>;
  private readonly densities = new Map<Component, number>();

  constructor(
    components: Component[],
    private readonly beamPx: number,
    areaPx: number,
  ) {
    this.grid = gridOf(components, beamPx);
    const densityOf = (count: number): number => (count - ISLANDS_OF_ONE_SOURCE) / areaPx;
    const { density, atSigmas, slope } = SPARSEST_SKY;
    const ofAll = Math.max(density / beamPx ** 2, densityOf(components.length));
    const brighter = KINDS.map(() => 0);
    for (const component of components.toSorted((a, b) => b.flux - a.flux)) {
      const kind = KINDS.findLastIndex((k) => component.overhang >= k.overhangBeams * beamPx);
      for (let lesser = 0; lesser <= kind; lesser++) brighter[lesser]++;
      // A small field holds too few bright islands to count, so theirs follow from the faint ones.
      const expected = ofAll * KINDS[kind].share * (component.flux / atSigmas) ** slope;
      this.densities.set(component, Math.max(expected, densityOf(brighter[kind])));
    }
  }

  /** The islands that belong with this one: its partners, and whatever lies between it and them. */
  linkedTo(a: Component): Component[] {
    const farthestPx = GAP_BEAMS.most * this.beamPx;
    const chancePx = Math.sqrt(MOST_CHANCE / (Math.PI * this.densityOf(a)));
    const gapPx = isResolved(a, this.beamPx) ? farthestPx : Math.min(chancePx, farthestPx);
    const near = this.grid.near(a, a.reach + gapPx).filter((b) => b !== a);
    return near
      .filter((b) => this.areRelated(a, b, near))
      .flatMap((b) => [b, ...near.filter((c) => this.liesBetween(c, a, b))]);
  }

  /** Of islands as bright as this one, and of its kind or wider, per pixel. */
  private densityOf(component: Component): number {
    return this.densities.get(component) ?? Infinity;
  }

  private areRelated(a: Component, b: Component, near: Component[]): boolean {
    const { beamPx } = this;
    const distance = distancePx(a, b);
    const gap = gapToPx(a, b) + gapToPx(b, a) - distance;
    if (gap > GAP_BEAMS.most * beamPx) return false;
    const areResolved = isResolved(a, beamPx) && isResolved(b, beamPx);
    if (!areResolved && (a.isDiffuse || b.isDiffuse)) {
      // A bright point that is merely seen through something diffuse keeps its own row.
      const point = a.isDiffuse ? b : a;
      return point.peak < BRIGHT_SIGMAS ? gap < 0 : distance < 2 * beamPx;
    }
    const isChip = isResolved(a, beamPx) && b.peak < BRIGHT_SIGMAS;
    if (gap <= (isChip ? GAP_BEAMS.ofChip * beamPx : 0)) return true;
    const mostRatio = LOBE_FLUX_RATIO[areResolved ? 'resolved' : 'unresolved'];
    const areAlike = Math.max(a.flux, b.flux) <= mostRatio * Math.min(a.flux, b.flux);
    if (gap > GAP_BEAMS.ofAnyPair * beamPx && !areAlike) return false;

    const roomPx = Math.PI * (distance ** 2 - (distance - gap) ** 2);
    const chance = roomPx * Math.max(this.densityOf(a), this.densityOf(b));
    if (!areResolved) return chance < MOST_CHANCE;
    const facing = chance * facingFactor(a, b) * facingFactor(b, a);
    if (facing < MOST_CHANCE) return true;
    return facing < CORE_ODDS * MOST_CHANCE && facing * this.coreChance(a, b, near) < MOST_CHANCE;
  }

  /** The chance of an island so near the middle of two lobes, or 1 if there is none. */
  private coreChance(a: Component, b: Component, near: Component[]): number {
    const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
    const radiusPx = Math.max(distancePx(a, b) / 8, this.beamPx);
    const core = near.find((c) => c !== b && distancePx(c, middle) < radiusPx);
    return core ? Math.PI * radiusPx ** 2 * this.densityOf(core) : 1;
  }

  /** As a core or a knot of a jet does, which would not join either lobe by itself. */
  private liesBetween(c: Component, a: Component, b: Component): boolean {
    const length = distancePx(a, b);
    const along = ((c.x - a.x) * (b.x - a.x) + (c.y - a.y) * (b.y - a.y)) / length;
    const aside = Math.abs((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / length;
    return along > 0 && along < length && aside < Math.max(length / 12, this.beamPx);
  }
}

/** Below 1 for a lobe that points at another, and above for one that does not. A round one is 1. */
function facingFactor(lobe: Component, other: Point): number {
  if (lobe.reach < 1.3 * lobe.girth) return 1;
  const angle = Math.atan2(other.y - lobe.y, other.x - lobe.x) - lobe.angleRadians;
  return Math.max((Math.asin(Math.abs(Math.sin(angle))) / FACING_RADIANS) ** 2, 1 / 3);
}
