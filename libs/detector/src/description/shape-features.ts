import { findIslands, type Raster } from '#imaging';
import {
  alignedWith,
  ellipseOf,
  emissionAt,
  raisedTo,
  rangeOf,
  valueAt,
} from '../source/emission.js';
import type { Ellipse, Emission } from '../source/emission.js';

/** What the features are read from. Each is the same after a turn, a mirroring or a shift. */
interface Measurements {
  readonly cleaned: Raster;
  readonly emission: Emission;
  /** Of the emission with its contrast lowered. */
  readonly body: Ellipse;
  /** `moments[a][b]` is the mean of uᵃvᵇ: along and across the body, in standard deviations. */
  readonly moments: readonly (readonly number[])[];
  readonly spine: Ellipse;
  /** What turns a length on the grid into one at the telescope's own resolution. */
  readonly zoom: number;
}

const BODY_POWER = 0.5;
const OUTLINE_POWER = 0.3;
const SPINE_STEP_PX = 2;

/** Logarithms give the entries like scales, and the constants in them hide differences near zero. */
const FEATURES: Record<string, (source: Measurements) => number> = {
  'width (log)': ({ body, zoom }) => Math.log(body.minorPx * zoom),
  'length (log)': ({ body, zoom }) => Math.log(body.majorPx * zoom) / 2,
  'width of the parts (log)': ({ cleaned, zoom }) => Math.log(meanIslandWidthPx(cleaned) * zoom),
  'reach of the shorter wing (log)': ({ emission, zoom }) =>
    Math.log(1 + shorterWingPx(emission) * zoom),
  'C-shaped bend': ({ body, moments }) => (4 * bend(moments) * body.minorPx) / body.majorPx,
  'S-shaped twist': ({ moments }) => Math.abs(moments[3][1]) / Math.sqrt(moments[4][0] + 1),
  'skew of the wings (log)': ({ moments }) => Math.log(0.2 + Math.abs(moments[1][3])) / 2,
  'emission far off the axis (log)': ({ moments }) => Math.log(0.1 + moments[0][4]),
  'emission to one side (log)': ({ moments }) => Math.log(0.2 + Math.abs(moments[0][3])) / 2,
  'width at the ends (log)': ({ moments }) => Math.log(0.05 + moments[2][2]),
  'roundness of the spine': ({ spine }) => spine.minorPx / spine.majorPx,
  'amount of structure (log)': ({ spine }) => Math.log(spine.weight) / 2,
  asymmetry: (source) => 1 - pointSymmetry(source),
};

export const SHAPE_FEATURE_NAMES = Object.keys(FEATURES);

export function shapeFeatures(cleaned: Raster, emission: Emission, zoom = 1): number[] {
  const softened = raisedTo(emission, BODY_POWER);
  const body = ellipseOf(softened);
  const moments = standardMoments(softened, body);
  const spine = ellipseOf(spineOf(cleaned, softened));
  return Object.values(FEATURES).map((read) =>
    read({ cleaned, emission, body, moments, spine, zoom }),
  );
}

function standardMoments(emission: Emission, ellipse: Ellipse): number[][] {
  const { x, y, values } = alignedWith(emission, ellipse);
  const moments = Array.from({ length: 5 }, () => [0, 0, 0, 0, 0]);
  for (let i = 0; i < values.length; i++) {
    const along = x[i] / ellipse.majorPx;
    const across = y[i] / ellipse.minorPx;
    for (let a = 0, outer = values[i] / ellipse.weight; a <= 4; a++, outer *= along) {
      for (let b = 0, term = outer; a + b <= 4; b++, term *= across) moments[a][b] += term;
    }
  }
  return moments;
}

/** The share of the width that a parabola through the source accounts for. */
function bend(moments: Measurements['moments']): number {
  const curveVariance = Math.max(moments[4][0] - moments[3][0] ** 2 - 1, 0.01);
  return Math.abs(moments[2][1]) / Math.sqrt(curveVariance);
}

/** Each pixel by how far it stands above its surroundings, which thins lobes and jets to lines. */
function spineOf(cleaned: Raster, softened: Emission): Emission {
  const { x, y, values } = softened;
  const { width, height, pixels } = cleaned;
  const near = (column: number, row: number): number =>
    column >= 0 && row >= 0 && column < width - 1 && row < height - 1
      ? Math.sqrt(pixels[row * width + column])
      : 0;
  const heights = values.slice();
  for (let i = 0; i < values.length; i++) {
    const across = near(x[i] + SPINE_STEP_PX, y[i]) + near(x[i] - SPINE_STEP_PX, y[i]);
    const down = near(x[i], y[i] + SPINE_STEP_PX) + near(x[i], y[i] - SPINE_STEP_PX);
    heights[i] = Math.max(values[i] - (across + down) / 4, 0);
  }
  return { x, y, values: heights };
}

/** Unlike the width of the whole, this does not grow when separate parts lie out of line. */
function meanIslandWidthPx(cleaned: Raster): number {
  let [sum, total] = [0, 0];
  for (const island of findIslands(cleaned, 0)) {
    const { weight, minorPx } = ellipseOf(raisedTo(emissionAt(cleaned, island), OUTLINE_POWER));
    sum += weight * minorPx;
    total += weight;
  }
  return sum / total;
}

/** How far emission reaches from the axis of the bright parts, on the side where it reaches less. */
function shorterWingPx(emission: Emission): number {
  const { y } = alignedWith(emission, ellipseOf(emission));
  const [least, most] = rangeOf(y);
  return Math.max(0, Math.min(most, -least));
}

/** The share of the source that a half turn about its centre lays onto itself. */
function pointSymmetry({ cleaned, emission, body }: Measurements): number {
  const { x, y, values } = emission;
  let shared = 0;
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const opposite = valueAt(cleaned, 2 * body.x - x[i], 2 * body.y - y[i]);
    const own = Math.exp(OUTLINE_POWER * Math.log(values[i]));
    if (opposite > 0)
      shared += opposite < values[i] ? Math.exp(OUTLINE_POWER * Math.log(opposite)) : own;
    total += own;
  }
  return shared / total;
}
