import type { KernelRaster } from '#imaging';
import { kernel } from '../kernel.js';
import type { Ellipse } from '../source/ellipse.js';
import { Emission } from '../source/emission.js';

/** A cleaned source in the kernel, with what several features are read from. */
export interface Body {
  readonly cleaned: KernelRaster;
  readonly emission: Emission;
  /** With their contrast lowered to that of an outline. */
  readonly islands: readonly Emission[];
  /** What turns a length on the grid into one at the telescope's own resolution. */
  readonly zoom: number;
}

/** What the features are read from. Each is the same after a turn, a mirroring or a shift. */
interface Measurements extends Body {
  /** Of the emission with its contrast lowered. */
  readonly body: Ellipse;
  /** The mean of uᵃvᵇ, where a + b is 3 or 4: along and across the body, in standard deviations. */
  readonly moment: (a: number, b: number) => number;
  readonly spine: Ellipse;
}

const BODY_POWER = 0.5;
const OUTLINE_POWER = 0.3;
const SPINE_STEP_PX = 2;

/** Logarithms give the entries like scales, and the constants in them hide differences near zero. */
const FEATURES: Record<string, (source: Measurements) => number> = {
  'width (log)': ({ body, zoom }) => Math.log(body.minorPx * zoom),
  'length (log)': ({ body, zoom }) => Math.log(body.majorPx * zoom) / 2,
  'width of the parts (log)': ({ islands, zoom }) => Math.log(meanWidthPx(islands) * zoom),
  'reach of the shorter wing (log)': ({ emission, zoom }) =>
    Math.log(1 + shorterWingPx(emission) * zoom),
  'C-shaped bend': ({ body, moment }) => (4 * bend(moment) * body.minorPx) / body.majorPx,
  'S-shaped twist': ({ moment }) => Math.abs(moment(3, 1)) / Math.sqrt(moment(4, 0) + 1),
  'skew of the wings (log)': ({ moment }) => Math.log(0.2 + Math.abs(moment(1, 3))) / 2,
  'emission far off the axis (log)': ({ moment }) => Math.log(0.1 + moment(0, 4)),
  'emission to one side (log)': ({ moment }) => Math.log(0.2 + Math.abs(moment(0, 3))) / 2,
  'width at the ends (log)': ({ moment }) => Math.log(0.05 + moment(2, 2)),
  'roundness of the spine': ({ spine }) => spine.minorPx / spine.majorPx,
  'amount of structure (log)': ({ spine }) => Math.log(spine.weight) / 2,
  asymmetry: (source) => 1 - pointSymmetry(source),
};

export const SHAPE_FEATURE_NAMES = Object.keys(FEATURES);
const READERS = Object.values(FEATURES);

export function bodyOf(emission: Emission, cleaned: KernelRaster, zoom: number): Body {
  const outline = emission.raisedTo(OUTLINE_POWER);
  const islands = Emission.islands(kernel.run.splitIntoIslands(outline.address, cleaned.address));
  return { cleaned, emission, islands, zoom };
}

export function shapeFeatures({ cleaned, emission, islands, zoom }: Body): number[] {
  const { run, arena } = kernel;
  const softened = emission.raisedTo(BODY_POWER);
  const body = softened.ellipse;
  const { x, y, cos, sin, majorPx, minorPx, weight } = body;
  const sums = run.sumHighMoments(softened.address, x, y, cos, sin, majorPx, minorPx);
  const moment = (a: number, b: number): number => arena.doubleAt(sums, 5 * a + b) / weight;
  // Each pixel by how far it stands above its surroundings, which thins lobes and jets to lines.
  const spine = new Emission(run.spineOf(softened.address, cleaned.address, SPINE_STEP_PX)).ellipse;
  const source = { cleaned, emission, islands, zoom, body, moment, spine };
  return READERS.map((read) => read(source));
}

/** The share of the width that a parabola through the source accounts for. */
function bend(moment: Measurements['moment']): number {
  const curveVariance = Math.max(moment(4, 0) - moment(3, 0) ** 2 - 1, 0.01);
  return Math.abs(moment(2, 1)) / Math.sqrt(curveVariance);
}

/** Unlike the width of the whole, this does not grow when separate parts lie out of line. */
function meanWidthPx(islands: readonly Emission[]): number {
  let sum = 0;
  let total = 0;
  for (const { ellipse } of islands) {
    sum += ellipse.weight * ellipse.minorPx;
    total += ellipse.weight;
  }
  return sum / total;
}

/** How far emission reaches from the axis of the bright parts, on the side where it reaches less. */
function shorterWingPx({ address, ellipse: { x, y, cos, sin } }: Emission): number {
  return kernel.run.shorterReach(address, x, y, cos, sin);
}

/** The share of the source that a half turn about its centre lays onto itself. */
function pointSymmetry({ cleaned, emission, body }: Measurements): number {
  const outline = emission.raisedTo(OUTLINE_POWER);
  return kernel.run.pointSymmetry(outline.address, OUTLINE_POWER, cleaned.address, body.x, body.y);
}
