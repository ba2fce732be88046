import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../random.js';
import { quantile } from '../statistics.js';
import { calibrate, rarityOf, scoreAt } from './calibration.js';

const score = fc.double({ min: 0.5, max: 50, noNaN: true });
const samples = fc.array(fc.oneof(score, fc.constantFrom(1, 2)), { minLength: 2, maxLength: 200 });

it('gives a rarity from 0 to 1 that never falls as the score rises, ties or not', () => {
  const property = fc.property(samples, score, score, (scores, a, b) => {
    const [low, high] = [Math.min(a, b), Math.max(a, b)].map((s) => rarityOf(calibrate(scores), s));
    expect(low).toBeGreaterThanOrEqual(0);
    expect(high).toBeGreaterThanOrEqual(low - 1e-12);
    expect(high).toBeLessThanOrEqual(1);
  });
  fc.assert(property, { seed: 1 });
});

it('sets a threshold that a score passes exactly when its rarity does', () => {
  const rarity = fc.double({ min: 0.01, max: 0.9999, noNaN: true });
  const property = fc.property(samples, rarity, (scores, wanted) => {
    const calibration = calibrate(scores);
    fc.pre(1 - wanted > 1.01 / (scores.length + 1));
    const threshold = scoreAt(calibration, wanted);
    expect(rarityOf(calibration, threshold * (1 + 1e-9))).toBeGreaterThan(wanted);
    expect(rarityOf(calibration, threshold * (1 - 1e-9))).toBeLessThanOrEqual(wanted);
  });
  fc.assert(property, { seed: 1 });
});

it.each([0.1, 0.01, 0.001])('finds the top %s of a heavy tail from 1,000 scores', (rate) => {
  const random = new Random(1);
  const trueRates = Array.from({ length: 40 }, () => {
    const scores = Array.from({ length: 1000 }, () => (1 - random.next()) ** (-1 / 3));
    return scoreAt(calibrate(scores), 1 - rate) ** -3;
  });
  expect(Math.abs(Math.log(quantile(trueRates, 0.5) / rate))).toBeLessThan(0.35);
});

it('still ranks scores above any that it has seen', () => {
  const calibration = calibrate(Array.from({ length: 500 }, (_, i) => (500 / (i + 1)) ** 0.3));
  expect(rarityOf(calibration, 20)).toBeLessThan(rarityOf(calibration, 21));
  expect(rarityOf(calibration, 21)).toBeLessThan(1);
});

it('claims no odds that 14 scores cannot support, and still ranks beyond them', () => {
  const calibration = calibrate(Array.from({ length: 14 }, (_, i) => 1 + i / 100));
  expect(rarityOf(calibration, 1e6)).toBeLessThanOrEqual(1 - 1 / 30);
  expect(rarityOf(calibration, 1.5)).toBeLessThan(rarityOf(calibration, 1.6));
});
