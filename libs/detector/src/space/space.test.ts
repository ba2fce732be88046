import { expect, it } from 'vitest';
import { Random } from '../random.js';
import { mean } from '../statistics.js';
import { fitDiscriminant } from './discriminant.js';
import { applyMap } from './linear-map.js';
import { principalComponents } from './principal-components.js';
import { embed, fitSpace } from './space.js';

const random = new Random(1);
const cloud = (count: number, centre: number[]) =>
  Array.from({ length: count }, () => Float32Array.from(centre, (at) => random.normal(at)));

it('finds uncorrelated components with the spreads of the data', () => {
  const points = cloud(5000, [0, 0]).map(([a, b]) => Float32Array.of(5 + 3 * a + b, 3 * a - b));
  const { projection, spreads } = principalComponents(points, Float64Array.of(1, 1), 2);
  expect(spreads[0]).toBeCloseTo(3 * Math.SQRT2, 0.8);
  expect(spreads[1]).toBeCloseTo(Math.SQRT2, 1);
  const projected = points.map((point) => applyMap(projection, point));
  expect(mean(projected.map(([a]) => a))).toBeCloseTo(0, 4);
  expect(mean(projected.map(([a, b]) => a * b))).toBeCloseTo(0, 4);
});

it('recovers the log odds of two normal distributions, whatever their counts', () => {
  const { weights, offset } = fitDiscriminant(cloud(12_000, [0, 0]), cloud(3000, [2, 0]), 1e-6);
  const errors = [weights[0] - 2, weights[1], offset + 2];
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.12);
});

it('stays finite when the two sets do not overlap', () => {
  const { weights } = fitDiscriminant(cloud(50, [0]), cloud(50, [1000]), 0.1);
  expect(weights[0]).toBeGreaterThan(0);
  expect(weights[0]).toBeLessThan(1);
});

it('puts a source far out when it differs towards the anomalies, and not otherwise', () => {
  const anomalies = [{ kind: 'winged', descriptors: cloud(300, [3, 0]) }];
  const space = fitSpace(
    { ordinary: cloud(500, [0, 0]), decoys: [], anomalies, filterCount: 1 },
    { components: 2, filterWeight: 1, likeness: { ridge: 0.05, weights: {} } },
  );
  const radius = (x: number, y: number) => Math.hypot(...embed(space, Float32Array.of(x, y)));
  expect(radius(4, 0)).toBeGreaterThan(4);
  expect(Math.max(radius(-4, 0), radius(0, 4))).toBeLessThan(1);
  expect(radius(1e6, 0)).toBeLessThan(Infinity);
});
