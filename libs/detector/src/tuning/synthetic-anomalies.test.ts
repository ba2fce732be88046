import { describe, expect, it } from 'vitest';
import { Random } from '../random.js';
import { syntheticAnomalies } from './synthetic-anomalies.js';

/** Each cutout is its own number in one corner, so an overlay shows its parents and the turn. */
const numbered = (first: number, count: number) =>
  Array.from({ length: count }, (_, i) => ({
    width: 2,
    height: 2,
    pixels: Float32Array.of(first + i, 0, 0, 0),
  }));

describe('syntheticAnomalies', () => {
  const anomalies = syntheticAnomalies([numbered(1, 50), numbered(101, 50)], new Random(1));
  const parents = anomalies.map(({ pixels }) => [...pixels].filter((value) => value > 0));

  it('makes 30 from each class and 30 mixed', () => {
    const fromSecond = parents.map((pair) => pair.filter((parent) => parent > 100).length);
    expect([0, 1, 2].map((n) => fromSecond.filter((k) => k === n).length)).toEqual([30, 30, 30]);
  });

  it('uses no cutout in two pairs', () => {
    expect(new Set(parents.flat()).size).toBe(60);
  });

  it('turns the second of a pair by each of the three quarter turns', () => {
    const [a, b] = parents[0];
    expect(anomalies.slice(0, 3).map(({ pixels }) => [...pixels])).toEqual([
      [a, 0, b, 0],
      [a, 0, 0, b],
      [a, b, 0, 0],
    ]);
  });

  it('takes the larger value where both have light', () => {
    const flat = (value: number) => ({ width: 1, height: 1, pixels: Float32Array.of(value) });
    const made = syntheticAnomalies([[flat(1), flat(2), flat(2)]], new Random(1));
    expect(made.map(({ pixels }) => pixels[0])).toEqual([2, 2, 2]);
  });
});
