import { Random } from '#detector';
import { type SkyPosition, writeFits } from '#imaging';
import { type Shape, simulateSource } from './source.js';

/** Relative numbers of each shape. A shape that is left out does not occur. */
export type ShapeMix = Partial<Record<Shape, number>>;

export interface SurveyCutout extends SkyPosition {
  readonly id: string;
  readonly shape: Shape;
  readonly fits: Buffer;
}

const DEFAULT_MIX: ShapeMix = { compact: 55, fri: 18, frii: 24, bent: 1, 'x-shaped': 1, ring: 1 };
const NEIGHBOUR_CHANCE = 0.3;
const RADIANS_PER_DEGREE = Math.PI / 180;

function drawShape(mix: ShapeMix, random: Random): Shape {
  const weights = Object.entries(mix) as [Shape, number][];
  let left = random.next() * weights.reduce((sum, [, weight]) => sum + weight, 0);
  for (const [shape, weight] of weights) {
    if ((left -= weight) < 0) return shape;
  }
  throw new RangeError('A survey needs at least one shape with a weight above zero');
}

/** Evenly over roughly the northern area of FIRST. */
function drawPosition(random: Random): SkyPosition {
  const [south, north] = [-8, 64].map((dec) => Math.sin(dec * RADIANS_PER_DEGREE));
  const dec = Math.asin(random.uniform(south, north)) / RADIANS_PER_DEGREE;
  return { ra: random.uniform(110, 260), dec };
}

/** An endless survey. Ids name the seed, so that surveys of different seeds can share a history. */
export function* simulateSurvey(options: {
  readonly seed: number;
  readonly mix?: ShapeMix;
}): Generator<SurveyCutout, never> {
  const { seed, mix = DEFAULT_MIX } = options;
  const random = new Random(seed);
  for (let serial = 1; ; serial++) {
    const id = `sim-${seed}-${String(serial).padStart(6, '0')}`;
    const shape = drawShape(mix, random);
    const position = drawPosition(random);
    const neighbour = random.next() < NEIGHBOUR_CHANCE;
    const image = simulateSource({ shape, position, neighbour, seed: random.integer(2 ** 32) });
    yield { id, shape, ...position, fits: writeFits(image) };
  }
}
