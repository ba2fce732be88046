import { mean } from '../statistics.js';
import type { Trial } from './candidate.js';
import type { LofTrial } from './lof-trials.js';
import { rightTailedP } from './t-test.js';

export interface RankedTrial extends Trial {
  /** From the t-test against the best setting. */
  readonly p: number;
  readonly kept: boolean;
}

const SIGNIFICANCE = 0.05;
const FINALISTS = 10;

const gMeans = (trial: Trial): number[] => trial.lof.map(({ gMean }) => gMean);

const meanGMean = (...trials: Trial[]): number => mean(trials.flatMap(gMeans));

/** Best first, keeping those that cannot be told from the best. */
export function rankTrials(trials: readonly Trial[]): RankedTrial[] {
  const ranked = trials.toSorted((a, b) => meanGMean(b) - meanGMean(a));
  return ranked.map((trial) => {
    const p = rightTailedP(gMeans(ranked[0]), gMeans(trial));
    return { ...trial, p, kept: p >= SIGNIFICANCE };
  });
}

/** The trials at the filter count with the best mean, best first. Of equals, the fewest filters win. */
export function bestFilterCount(sweep: readonly (readonly Trial[])[]): Trial[] {
  const best = sweep.reduce((top, step) => (meanGMean(...step) > meanGMean(...top) ? step : top));
  return best.toSorted((a, b) => meanGMean(b) - meanGMean(a));
}

/** The ten best LOF settings of a trial, best first. */
export const finalists = (trial: Trial): LofTrial[] =>
  trial.lof.toSorted((a, b) => b.gMean - a.gMean).slice(0, FINALISTS);
