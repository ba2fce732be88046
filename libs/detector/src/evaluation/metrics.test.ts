import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeWith } from '../../../../test/support/needs.js';
import { askPython } from '../../../../test/support/python.js';
import { mean } from '../statistics.js';
import { estimate, measure, MEASURES } from './measure.js';
import { bestThreshold, EMPTY_SCORE, metricsAtThreshold, rocAuc } from './metrics.js';
import { Random } from '../random.js';

// Few distinct values, so that ties are common.
const side = (maxLength: number, min: number) =>
  fc.array(fc.integer({ min, max: min + 30 }), { minLength: 1, maxLength, size: 'max' });
const tiedScores = fc.record({ normal: side(300, 0), anomalous: side(30, 8) });

describe('measure', () => {
  it('gives the values worked out by hand', () => {
    const measures = measure({ normal: [1, 2, 3, 5], anomalous: [3, 4, 6] }, 3);
    expect(measures).toEqual({
      auc: 9.5 / 12,
      recall: 2 / 3,
      specificity: 3 / 4,
      precision: 2 / 3,
      gMean: Math.sqrt(1 / 2),
      averagePrecision: expect.closeTo((1 + 2 / 3 + 3 / 5) / 3, 12),
      recallAt1Pct: 1 / 3,
      recallAt5Pct: 1 / 3,
    });
  });

  it('has the AUC that counting pairs gives', () => {
    const countsPairs = fc.property(tiedScores, ({ normal, anomalous }) => {
      const wins = anomalous.flatMap((a) => normal.map((n) => (1 + Math.sign(a - n)) / 2));
      expect(rocAuc({ normal, anomalous })).toBeCloseTo(mean(wins), 12);
    });
    fc.assert(countsPairs, { seed: 1 });
  });

  it('counts an empty anomaly as missed and an empty normal as passed', () => {
    const measures = measure({ normal: [EMPTY_SCORE, 2], anomalous: [EMPTY_SCORE, 3] }, 0);
    expect(measures).toMatchObject({ recall: 0.5, specificity: 0.5, auc: 2.5 / 4 });
  });

  it('refuses a score that is not a number', () => {
    expect(() => rocAuc({ normal: [1, NaN], anomalous: [2] })).toThrow('NaN');
  });
});

describe('bestThreshold', () => {
  it('lies halfway across a gap', () => {
    expect(bestThreshold({ normal: [EMPTY_SCORE, 1, 2], anomalous: [4, 9] })).toBe(3);
  });

  it('is beaten by no other', () => {
    const isBest = fc.property(tiedScores, (scores) => {
      const others = Array.from({ length: 41 }, (_, i) => metricsAtThreshold(scores, i - 1).gMean);
      const { gMean } = metricsAtThreshold(scores, bestThreshold(scores));
      expect(gMean).toBeCloseTo(Math.max(...others), 12);
    });
    fc.assert(isBest, { seed: 2 });
  });
});

describe('estimate', () => {
  const random = new Random(1);
  const scores = {
    normal: Array.from({ length: 200 }, () => random.normal()),
    anomalous: Array.from({ length: 100 }, () => random.normal(1)),
  };

  it('gives recall the interval of a binomial share', () => {
    const { value, low, high } = estimate(scores, 1, 1);
    const halfWidth = 1.96 * Math.sqrt((value.recall * (1 - value.recall)) / 100);
    expect(Math.abs(low.recall - (value.recall - halfWidth))).toBeLessThan(0.015);
    expect(Math.abs(high.recall - (value.recall + halfWidth))).toBeLessThan(0.015);
  });

  it('repeats for a seed', () => {
    expect(estimate(scores, 1, 7)).toEqual(estimate(scores, 1, 7));
    expect(estimate(scores, 1, 7).low.auc).not.toBe(estimate(scores, 1, 8).low.auc);
  });
});

describeWith(['python'], 'measure, beside scikit-learn', () => {
  const script = `
from sklearn import metrics as m
def measure(normal, anomalous):
    truth, scores = [0] * len(normal) + [1] * len(anomalous), normal + anomalous
    flagged = [int(score > 20) for score in scores]
    fpr, tpr, _ = m.roc_curve(truth, scores, drop_intermediate=False)
    recall, specificity = m.recall_score(truth, flagged), m.recall_score(truth, flagged, pos_label=0)
    return dict(
        auc=m.roc_auc_score(truth, scores), averagePrecision=m.average_precision_score(truth, scores),
        precision=m.precision_score(truth, flagged, zero_division=0), recall=recall,
        specificity=specificity, gMean=(recall * specificity) ** 0.5,
        recallAt1Pct=tpr[fpr <= 0.01].max(), recallAt5Pct=tpr[fpr <= 0.05].max())
answer = [measure(**case) for case in given]`;

  it('agrees on every measure, with ties', () => {
    const cases = fc.sample(tiedScores, { seed: 3, numRuns: 50 });
    const expected = askPython(script, cases);
    cases.forEach((scores, i) => {
      const measures = measure(scores, 20);
      for (const name of MEASURES) expect(measures[name], name).toBeCloseTo(expected[i][name], 10);
    });
  });
});
