import { mean } from '../statistics.js';
import type { Trial } from './candidate.js';
import { sampleSpread } from './t-test.js';
import type { Tuning } from './tune.js';

type Row = Record<string, string | number | boolean | null>;

function settingOf({ candidate: { cosfire } }: Trial): Row {
  const { sigma, radii, threshold, blurBase, blurSlope } = cosfire;
  return { sigma, radius: Math.max(...radii), t1: threshold, blurBase, blurSlope };
}

function statistic(
  trial: Trial | undefined,
  measure: 'gMean' | 'recall' | 'specificity' | 'auc',
  summarise: (values: number[]) => number = mean,
): number | null {
  return trial ? summarise(trial.lof.map((lof) => lof[measure])) : null;
}

/** A row for each COSFIRE setting, best first. Those that were kept have figures from the test set. */
export function settingRows({ grid, test }: Tuning): Row[] {
  return grid.map((trial) => {
    const tested = test.find(({ candidate }) => candidate === trial.candidate);
    return {
      ...settingOf(trial),
      validGMean: statistic(trial, 'gMean'),
      p: trial.p,
      kept: trial.kept,
      testGMean: statistic(tested, 'gMean'),
      testGMeanSpread: statistic(tested, 'gMean', sampleSpread),
      testSpecificity: statistic(tested, 'specificity'),
      testRecall: statistic(tested, 'recall'),
      testAuc: statistic(tested, 'auc'),
    };
  });
}

/** A row for every experiment. */
export function trialRows({ grid, sweep, test }: Tuning): Row[] {
  return Object.entries({ grid, sweep, test }).flatMap(([stage, trials]) =>
    trials.flatMap((trial) =>
      trial.lof.map((lof) => ({
        stage,
        ...settingOf(trial),
        filtersPerClass: trial.filtersPerClass,
        ...lof,
      })),
    ),
  );
}
