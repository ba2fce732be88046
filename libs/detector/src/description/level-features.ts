import { kernel } from '../kernel.js';
import { BEAM_AREA_PX } from '../source/beam.js';
import { Emission } from '../source/emission.js';
import type { Body } from './shape-features.js';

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
export function levelFeatures({ cleaned, emission, islands, zoom }: Body): number[] {
  const { run } = kernel;
  const sliceAt = (level: number): Emission =>
    new Emission(run.sliceAbove(emission.address, level));
  const inBeams = (areaPx: number): number => (areaPx * zoom ** 2) / BEAM_AREA_PX;
  // 1 for a square, and more for a shape that is thin, branched or in pieces.
  const raggednessAt = (level: number): number => {
    const { address, count } = sliceAt(level);
    return run.perimeterOf(address, cleaned.address, level) ** 2 / (16 * count);
  };
  const faint = sliceAt(LEVELS.faint);
  return [
    1 + inBeams(emission.count),
    1 + (4 * emission.count * zoom) / run.perimeterOf(emission.address, cleaned.address, 0),
    1 + faint.ellipse.minorPx * zoom,
    2 + inBeams(Math.max(run.areaWithin(faint.hull().address) - faint.count, 0)),
    1 + raggednessAt(LEVELS.middle),
    1 + raggednessAt(LEVELS.bright),
    islands.length,
  ].map((value) => Math.log(value));
}
