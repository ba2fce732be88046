// A bright source leaves ripples far from itself. They are a wave, with a trough half a period from
// each crest and another crest a period on. A galaxy only adds light, and seldom in even rows.
import type { KernelRaster } from '#imaging';
import { kernel } from '../kernel.js';
import { BEAM_PX } from './beam.js';
import type { Source } from './search-grid.js';

/** The longest baselines make ripples, so they are nearly as fine as the beam. */
const PERIOD_PX = { least: BEAM_PX, most: 4 * BEAM_PX };
/** Two crests may be the lobes of a double. */
const LEAST_CRESTS = 3;
/** A pure wave gives 1. The sky around FIRST's and NVSS's sources stays under 0.1. */
const LEAST_CORRELATION = 0.15;
/** A shorter source holds too few crests to look odd. */
const SHORTEST_SOURCE_PX = 5 * BEAM_PX;

interface Step {
  readonly dx: number;
  readonly dy: number;
}

function stepsWithin(reachPx: number): Step[] {
  const offsets = Array.from({ length: 2 * reachPx + 1 }, (_, index) => index - reachPx);
  return offsets.flatMap((dy) => offsets.map((dx) => ({ dx, dy })));
}

/** From a crest to a trough. Opposite steps say the same, so half of them do. */
const HALF_PERIODS = stepsWithin(PERIOD_PX.most / 2)
  .map(({ dx, dy }) => ({ dx, dy, periodPx: 2 * Math.hypot(dx, dy) }))
  .filter(({ dx, dy, periodPx }) => (dy || dx) > 0 && periodPx >= PERIOD_PX.least);
/** Twice a whole step may miss the next crest by a pixel. */
const MISSES = stepsWithin(1);

/** Whether ripples outweigh all else in the sky around a source. */
export const isMadeOfRipples = ({ sky, emission }: Source): boolean =>
  emission.longestSidePx > SHORTEST_SOURCE_PX && isWave(sky);

function isWave({ address, width, height }: KernelRaster): boolean {
  const { run } = kernel;
  const longestPx = Math.min(PERIOD_PX.most, Math.min(width, height) / LEAST_CRESTS);
  const deviations = run.deviationsOf(address, PERIOD_PX.most + 1);
  const least = LEAST_CORRELATION * run.laggedProduct(deviations, 0, 0);
  return HALF_PERIODS.some(
    ({ dx, dy, periodPx }) =>
      periodPx <= longestPx &&
      run.laggedProduct(deviations, dx, dy) < -least &&
      MISSES.some((by) => run.laggedProduct(deviations, 2 * dx + by.dx, 2 * dy + by.dy) > least),
  );
}
