import { describe, expect, it } from 'vitest';
import { describeWith } from '../../../../test/support/needs.js';
import { askPython } from '../../../../test/support/python.js';
import { Random } from '../random.js';
import { rightTailedP } from './t-test.js';

describe('rightTailedP', () => {
  it('gives the tabled 5% point for four degrees of freedom', () => {
    const shifted = [-1, 0, 1].map((value) => value + 2.131847 * Math.sqrt(2 / 3));
    expect(rightTailedP(shifted, [-1, 0, 1])).toBeCloseTo(0.05, 6);
  });

  it('copes with samples that do not vary', () => {
    expect(rightTailedP([1, 1], [1, 1])).toBe(0.5);
    expect(rightTailedP([2, 2], [1, 1])).toBe(0);
  });
});

describeWith(['python'], 'rightTailedP, beside SciPy', () => {
  it('agrees', () => {
    const random = new Random(1);
    const pairs = Array.from({ length: 30 }, (_, i) =>
      [0.4, 0].map((centre) => Array.from({ length: i + 2 }, () => random.normal(centre))),
    );
    const expected = askPython(
      `from scipy.stats import ttest_ind
answer = [ttest_ind(a, b, alternative='greater').pvalue for a, b in given]`,
      pairs,
    );
    pairs.forEach(([a, b], i) => expect(rightTailedP(a, b)).toBeCloseTo(expected[i], 10));
  });
});
