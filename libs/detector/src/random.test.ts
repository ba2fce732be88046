import { describe, expect, it } from 'vitest';
import { Random } from './random.js';
import { mean } from './statistics.js';

const draw = <T>(count: number, next: () => T) => Array.from({ length: count }, next);

describe('Random', () => {
  it('keeps its sequence, on which every seeded result depends', () => {
    const random = new Random(1);
    expect(draw(3, () => random.integer(1000))).toMatchInlineSnapshot(`
      [
        871,
        951,
        735,
      ]
    `);
  });

  it('starts evenly for neighbouring seeds, and tells large seeds apart', () => {
    const firsts = Array.from({ length: 4000 }, (_, seed) => new Random(seed).next());
    expect(mean(firsts)).toBeCloseTo(0.5, 1);
    expect(mean(firsts.slice(1).map((x, i) => (x - 0.5) * (firsts[i] - 0.5)))).toBeCloseTo(0, 2);
    expect(new Random(2 ** 32 + 1).next()).not.toBe(new Random(1).next());
  });

  it('draws normal deviates', () => {
    const random = new Random(2);
    const values = draw(40_000, () => random.normal(10, 2));
    expect(mean(values)).toBeCloseTo(10, 1);
    expect(mean(values.map((value) => +(Math.abs(value - 10) > 4)))).toBeCloseTo(0.0455, 2);
  });

  it('shuffles into every order equally often', () => {
    const random = new Random(3);
    const orders = draw(6000, () => random.shuffled(['a', 'b', 'c']).join(''));
    for (const order of ['abc', 'acb', 'bac', 'bca', 'cab', 'cba']) {
      expect(Math.abs(orders.filter((drawn) => drawn === order).length - 1000)).toBeLessThan(100);
    }
  });

  it('is not moved by the use of a fork', () => {
    const [used, idle] = [new Random(4), new Random(4)];
    used.fork().next();
    idle.fork();
    expect(used.next()).toBe(idle.next());
  });

  it.each([0.5, NaN])('refuses the seed %d', (seed) => {
    expect(() => new Random(seed)).toThrow('whole number');
  });
});
