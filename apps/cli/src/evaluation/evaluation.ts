import type { Estimate, Scores } from '#detector';

export interface ScoredCutout {
  readonly id: string;
  readonly file: string;
  readonly label: string;
  readonly score: number;
}

/** One method's scores for a labelled folder. */
export interface Ranking {
  readonly normal: readonly ScoredCutout[];
  readonly anomalous: readonly ScoredCutout[];
}

/** All the normal classes against one anomalous class, or against all of them. */
export interface Comparison extends Estimate {
  readonly label: string;
  readonly scores: Scores;
}

export interface MethodResult extends Ranking {
  readonly method: string;
  readonly threshold: number;
  /** The first is for all the anomalous classes together. */
  readonly comparisons: readonly Comparison[];
}

export interface Evaluation {
  readonly folder: string;
  readonly modelId: string;
  /** How the thresholds were set, in words. */
  readonly thresholdRule: string;
  /** The model's, then the baselines'. */
  readonly results: readonly MethodResult[];
}
