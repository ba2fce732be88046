import { fitLof, METRICS, NeighbourSearch, outlierFactor } from '#lof';
import {
  EMPTY_SCORE,
  metricsAtThreshold,
  rocAuc,
  type ThresholdMetrics,
} from '../evaluation/metrics.js';
import { quantile, stack } from '../statistics.js';
import type { LofChoice } from './grids.js';

/** Ordinary and anomalous sources. An empty cutout is undefined. */
export interface Sample<T> {
  readonly normal: readonly (T | undefined)[];
  readonly anomalous: readonly (T | undefined)[];
}

export interface LofTrial extends LofChoice, ThresholdMetrics {
  readonly auc: number;
}

export const mapSample = <From, To>(
  { normal, anomalous }: Sample<From>,
  change: (source: From) => To | undefined,
): Sample<To> => ({
  normal: normal.map((source) => (source === undefined ? undefined : change(source))),
  anomalous: anomalous.map((source) => (source === undefined ? undefined : change(source))),
});

/** Tries each choice. One search for neighbours serves all the choices that share a metric. */
export function tryLof(
  training: readonly Float32Array[],
  sample: Sample<Float32Array>,
  choices: readonly LofChoice[],
): LofTrial[] {
  const references = stack(training);
  return METRICS.flatMap((metric) => {
    const sharing = choices.filter((choice) => choice.metric === metric);
    if (sharing.length === 0) return [];
    const mostNeighbours = Math.max(...sharing.map((choice) => choice.neighbours));
    const search = new NeighbourSearch(references, metric);
    const table = search.amongReferences(mostNeighbours);
    const nearest = mapSample(sample, (descriptor) => search.nearest(descriptor, mostNeighbours));

    return sharing.map(({ neighbours, contamination }) => {
      const fitted = fitLof(references, { neighbours, metric }, table);
      const factors = mapSample(nearest, (near) => outlierFactor(fitted, near));
      const scores = {
        normal: factors.normal.map((factor) => factor ?? EMPTY_SCORE),
        anomalous: factors.anomalous.map((factor) => factor ?? EMPTY_SCORE),
      };
      const threshold = quantile(fitted.trainingScores, 1 - contamination);
      const measures = { ...metricsAtThreshold(scores, threshold), auc: rocAuc(scores) };
      return { neighbours, contamination, metric, ...measures };
    });
  });
}
