import { findIslands } from '#imaging';
import { BEAM_AREA_PX } from '../source/beam.js';
import { ellipseOf, type Emission } from '../source/emission.js';
import { hullOf } from '../source/hull.js';
import type { Figure } from '../source/isolated.js';

/** The pixels above one level. */
interface Slice {
  readonly pixels: Emission;
  readonly areaPx: number;
  readonly perimeterPx: number;
}

/** Shares of the peak, each about a factor of 3.5 from the next. */
const LEVELS = { faint: 0.03, middle: 0.12, bright: 0.4 };

export const AREA_FEATURE = 'area in beams (log)';

export const LEVEL_FEATURE_NAMES = [
  AREA_FEATURE,
  'thickness (log)',
  'width at 3% of the peak (log)',
  'hollows at 3% of the peak (log)',
  'raggedness at 12% of the peak (log)',
  'raggedness at 40% of the peak (log)',
  'separate parts (log)',
];

/** The source's size and outline at several levels of brightness, in beams of the telescope. */
export function levelFeatures(figure: Figure, emission: Emission): number[] {
  const { cleaned, zoom } = figure;
  const [outline, faint, middle, bright] = [0, ...Object.values(LEVELS)].map((level) =>
    sliceAt(figure, emission, level),
  );
  const inBeams = (areaPx: number): number => (areaPx * zoom ** 2) / BEAM_AREA_PX;
  return [
    1 + inBeams(outline.areaPx),
    1 + (4 * outline.areaPx * zoom) / outline.perimeterPx,
    1 + ellipseOf(faint.pixels).minorPx * zoom,
    2 + inBeams(Math.max(convexAreaPx(faint) - faint.areaPx, 0)),
    1 + raggedness(middle),
    1 + raggedness(bright),
    findIslands(cleaned, 0).length,
  ].map(Math.log);
}

function sliceAt(
  { cleaned: { width, pixels } }: Figure,
  { x, y, values }: Emission,
  level: number,
): Slice {
  const slice = { x: [] as number[], y: [] as number[], values: [] as number[] };
  let sides = 0;
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] > level)) continue;
    const at = y[i] * width + x[i];
    slice.x.push(x[i]);
    slice.y.push(y[i]);
    slice.values.push(1);
    if (x[i] > 0 && pixels[at - 1] > level) sides++;
    if (y[i] > 0 && pixels[at - width] > level) sides++;
  }
  const areaPx = slice.x.length;
  return { pixels: slice, areaPx, perimeterPx: 4 * areaPx - 2 * sides };
}

/** 1 for a square, and more for a shape that is thin, branched or in pieces. */
const raggedness = ({ perimeterPx, areaPx }: Slice): number => perimeterPx ** 2 / (16 * areaPx);

function convexAreaPx({ pixels }: Slice): number {
  const corners = hullOf(pixels);
  const twice = corners.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = corners[(i + 1) % corners.length];
    return sum + x * nextY - nextX * y;
  }, 0);
  return Math.abs(twice) / 2;
}
