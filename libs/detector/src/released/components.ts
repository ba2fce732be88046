// Which islands of a cutout make up the galaxy at its centre. Sizes assume 3 pixels to the beam.
import type { Island, Raster } from '#imaging';
import { ellipseFrom } from '../source/ellipse.js';

export interface Component {
  readonly island: Island;
  /** The columns and rows of its pixels. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Above the level at which the island was cut. */
  readonly peak: number;
  readonly flux: number;
  /** The centroid, from the centre of the frame. */
  readonly offset: readonly [number, number];
  /** From the centre of the frame to the nearest pixel. */
  readonly nearestPx: number;
  readonly isResolved: boolean;
}

/** The beam's own standard deviation is 1.27 pixels. */
const RESOLVED_MAJOR_PX = 1.65;
/** Unrelated sources are mostly points, so a resolved island is accepted from much further away. */
const REACH_PX = { resolved: 35, point: 10 };
const LINKING_GAP_PX = { resolved: 10, point: 4 };
const LOBE_PAIR = { maxCosine: -0.9, armRatio: 2.2, fluxRatio: 15, minShareOfCore: 0.1 };

export function measureComponent(raster: Raster, island: Island, level: number): Component {
  const { width, pixels } = raster;
  const [centreX, centreY] = [width >> 1, raster.height >> 1];
  const [x, y]: number[][] = [[], []];
  const sums = new Float64Array(6);
  let [peak, nearestSquared] = [0, Infinity];
  for (const at of island) {
    const column = at % width;
    const row = Math.floor(at / width);
    const value = pixels[at] - level;
    x.push(column);
    y.push(row);
    peak = Math.max(peak, value);
    nearestSquared = Math.min(nearestSquared, (column - centreX) ** 2 + (row - centreY) ** 2);
    sums[0] += value;
    sums[1] += value * column;
    sums[2] += value * row;
    sums[3] += value * column * column;
    sums[4] += value * column * row;
    sums[5] += value * row * row;
  }
  const ellipse = ellipseFrom(sums);
  return {
    island,
    x,
    y,
    peak,
    flux: ellipse.weight,
    offset: [ellipse.x - centreX, ellipse.y - centreY],
    nearestPx: Math.sqrt(nearestSquared),
    isResolved: ellipse.majorPx > RESOLVED_MAJOR_PX,
  };
}

const kindOf = ({ isResolved }: Component): 'resolved' | 'point' =>
  isResolved ? 'resolved' : 'point';

/** What lies near the centre, two lobes on either side of it, and whatever nearly touches those. */
export function centralGroup(components: readonly Component[]): Component[] {
  const near = components.filter((one) => one.nearestPx <= REACH_PX[kindOf(one)]);
  const group = new Set([...near, ...lobePair(components)]);
  if (group.size === 0 && components.length > 0) {
    group.add(components.reduce((a, b) => (b.nearestPx < a.nearestPx ? b : a)));
  }
  // Iterating a Set also visits what is added on the way, so chains are followed.
  for (const member of group) {
    for (const other of components) {
      if (!group.has(other) && comesWithin(member, other, LINKING_GAP_PX[kindOf(other)])) {
        group.add(other);
      }
    }
  }
  return [...group];
}

/** The brightest and nearest two islands that face each other across the centre, if any do. */
function lobePair(components: readonly Component[]): Component[] {
  const core = components.filter(({ nearestPx }) => nearestPx <= REACH_PX.point);
  const leastFlux = LOBE_PAIR.minShareOfCore * core.reduce((sum, { flux }) => sum + flux, 0);
  let best = { merit: 0, pair: [] as Component[] };
  components.forEach((a, index) => {
    for (const b of components.slice(index + 1)) {
      const merit = Math.min(a.flux, b.flux) / (REACH_PX.point + a.nearestPx + b.nearestPx);
      if (merit > best.merit && a.flux + b.flux > leastFlux && faceEachOther(a, b)) {
        best = { merit, pair: [a, b] };
      }
    }
  });
  return best.pair;
}

function faceEachOther(a: Component, b: Component): boolean {
  const [armA, armB] = [Math.hypot(...a.offset), Math.hypot(...b.offset)];
  const cosine = (a.offset[0] * b.offset[0] + a.offset[1] * b.offset[1]) / (armA * armB);
  return (
    cosine < LOBE_PAIR.maxCosine &&
    Math.max(armA / armB, armB / armA) < LOBE_PAIR.armRatio &&
    Math.max(a.flux / b.flux, b.flux / a.flux) < LOBE_PAIR.fluxRatio
  );
}

function comesWithin(a: Component, b: Component, px: number): boolean {
  // Comparing every pixel with every other is slow, and bounding boxes settle nearly all pairs.
  if (gapBetween(a.x, b.x) > px || gapBetween(a.y, b.y) > px) return false;
  for (let i = 0; i < a.x.length; i++) {
    for (let j = 0; j < b.x.length; j++) {
      if ((a.x[i] - b.x[j]) ** 2 + (a.y[i] - b.y[j]) ** 2 <= px * px) return true;
    }
  }
  return false;
}

const gapBetween = (a: readonly number[], b: readonly number[]): number =>
  Math.max(Math.min(...a) - Math.max(...b), Math.min(...b) - Math.max(...a));
