import { Random } from '../random.js';
import { quantile } from '../statistics.js';
import {
  averagePrecision,
  metricsAtThreshold,
  recallAtFalseAlarms,
  rocAuc,
  rocPoints,
  type Scores,
} from './metrics.js';

export const MEASURES = [
  'auc',
  'gMean',
  'precision',
  'recall',
  'specificity',
  'averagePrecision',
  'recallAt1Pct',
  'recallAt5Pct',
] as const;

export type Measures = Record<(typeof MEASURES)[number], number>;

/** Measures with the two ends of their 95% intervals. */
export interface Estimate {
  readonly value: Measures;
  readonly low: Measures;
  readonly high: Measures;
}

const RESAMPLES = 1000;

export function measure(scores: Scores, threshold: number): Measures {
  const points = rocPoints(scores);
  return {
    auc: rocAuc(scores, points),
    ...metricsAtThreshold(scores, threshold),
    averagePrecision: averagePrecision(scores, points),
    recallAt1Pct: recallAtFalseAlarms(scores, 0.01, points),
    recallAt5Pct: recallAtFalseAlarms(scores, 0.05, points),
  };
}

/**
 * Percentile bootstrap. Ordinary and anomalous sources are drawn apart, so that every resample has
 * both, and methods that share a seed are resampled alike.
 */
export function estimate(scores: Scores, threshold: number, seed: number): Estimate {
  const random = new Random(seed);
  const redraw = (values: readonly number[]): number[] => values.map(() => random.pick(values));
  const resamples = Array.from({ length: RESAMPLES }, () =>
    measure({ normal: redraw(scores.normal), anomalous: redraw(scores.anomalous) }, threshold),
  );
  const percentile = (share: number): Measures => {
    const of = (name: keyof Measures): number[] => resamples.map((resample) => resample[name]);
    return Object.fromEntries(
      MEASURES.map((name) => [name, quantile(of(name), share)]),
    ) as Measures;
  };
  return { value: measure(scores, threshold), low: percentile(0.025), high: percentile(0.975) };
}
