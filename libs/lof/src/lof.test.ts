import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fitLof, LofScorer, METRICS, NeighbourSearch, outlierFactor } from './index.js';
import { bruteLof, bruteNearest, cloud, toMatrix } from './testing/brute-force.js';

const seed = 11;
const anyCase = fc.record({
  rows: fc.integer({ min: 2, max: 200 }),
  columns: fc.integer({ min: 3, max: 40 }),
  neighbours: fc.integer({ min: 1, max: 40 }),
  metric: fc.constantFrom(...METRICS),
  cloudSeed: fc.integer({ min: 1, max: 1e6 }),
});

const expectNear = (actual: number, expected: number) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(1e-5);

describe('against brute force', () => {
  it('gives the same neighbours, scores and training scores', () => {
    fc.assert(
      fc.property(anyCase, ({ rows, columns, cloudSeed, ...settings }) => {
        const [point, ...references] = cloud(rows + 1, columns, cloudSeed);
        const fitted = fitLof(toMatrix(references), settings);
        const { score, neighbours } = new LofScorer(fitted).score(point);
        const expected = bruteLof(references, settings);
        expect(neighbours.map(({ index }) => index)).toEqual(
          expected.nearest(point).map(({ index }) => index),
        );
        expectNear(score, expected.score(point));
        fitted.trainingScores.forEach((value, row) =>
          expectNear(value, expected.trainingScores[row]),
        );
      }),
      { seed, numRuns: 60 },
    );
  });

  it.each(['euclidean', 'manhattan'] as const)('breaks %s ties by row in a deep tree', (metric) => {
    const points = cloud(3050, 3, 5).map((point) => point.map((value) => Math.round(3 * value)));
    const references = points.slice(50);
    const search = new NeighbourSearch(toMatrix(references), metric);
    for (const point of points.slice(0, 50)) {
      expect(search.nearest(point, 25)).toEqual(
        bruteNearest(references, point, metric).slice(0, 25),
      );
    }
  });
});

it('shares one search between several k', () => {
  const [point, ...rest] = cloud(100, 6, 2);
  const references = toMatrix(rest);
  const search = new NeighbourSearch(references, 'manhattan');
  const settings = { neighbours: 4, metric: 'manhattan' } as const;
  const shared = fitLof(references, settings, search.amongReferences(10));
  expect(shared).toEqual(fitLof(references, settings));
  expect(outlierFactor(shared, search.nearest(point, 10))).toBe(
    new LofScorer(shared).score(point).score,
  );
  expect(() => fitLof(references, settings, search.amongReferences(3))).toThrow('cannot give 4');
});

describe.each(METRICS)('with tied references, by %s distance', (metric) => {
  const points = cloud(400, 8, 9);
  const [copied, ordinary, fresh] = [points[0], points.slice(1, 300), points.slice(300)];
  const scores = (references: Float32Array[], minKDistance = 0) => {
    const fitted = fitLof(toMatrix(references), { neighbours: 9, metric, minKDistance });
    const scorer = new LofScorer(fitted);
    const beside = copied.map((value, i) => value + (i % 2) * 0.05);
    return [
      ...fitted.trainingScores,
      ...[copied, beside, ...fresh].map((point) => scorer.score(point).score),
    ];
  };
  const usualHighest = Math.max(...scores([copied, ...ordinary]));

  it('scores no higher for 50 copies of one point', () => {
    expect(Math.max(...scores([...Array(50).fill(copied), ...ordinary]))).toBeLessThan(
      2 * usualHighest,
    );
  });

  it('scores about 1 when every reference is the same', () => {
    expect(scores(Array(40).fill(copied)).slice(0, 41)).toEqual(Array(41).fill(1));
  });

  it('needs minKDistance for copies that differ a little', () => {
    const nearCopies = cloud(50, 8, 4).map((jitter) =>
      copied.map((value, i) => value + 1e-4 * jitter[i]),
    );
    const references = [...nearCopies, ...ordinary];
    const { kDistances } = fitLof(toMatrix(ordinary), { neighbours: 9, metric });
    expect(Math.max(...scores(references))).toBeGreaterThan(10 * usualHighest);
    expect(Math.max(...scores(references, kDistances.toSorted()[100]))).toBeLessThan(
      2 * usualHighest,
    );
  });
});

it('puts a zero vector at a cosine distance of 1', () => {
  const search = new NeighbourSearch(toMatrix(cloud(20, 5, 1)), 'cosine');
  for (const { distance } of search.nearest(new Float32Array(5), 20)) expectNear(distance, 1);
});

it('names what is wrong with its input', () => {
  const settings = { neighbours: 3, metric: 'euclidean' } as const;
  const points = cloud(5, 2, 1);
  const scorer = new LofScorer(fitLof(toMatrix(points), settings));
  expect(() => scorer.score(Float32Array.of(1))).toThrow('the point has 1 values');
  expect(() => scorer.score(Float32Array.of(1, NaN))).toThrow('the point holds NaN');
  expect(() => fitLof(toMatrix([...points, Float32Array.of(0, Infinity)]), settings)).toThrow(
    'a reference holds Infinity',
  );
  expect(() => fitLof(toMatrix(points.slice(0, 1)), settings)).toThrow('at least 2 references');
  expect(() => fitLof(toMatrix(points), { ...settings, neighbours: 0 })).toThrow('not 0');
});

it('lets a sparse tail stand out when densities are counted from the core', () => {
  // Each point is 5% further out than the last, so all are about as dense as their neighbours.
  const values = Float32Array.from({ length: 200 }, (_, i) => 1.05 ** i);
  const references = { rows: values.length, columns: 1, values };
  const scoreAt = (index: number, coreShare?: number) =>
    new LofScorer(fitLof(references, { neighbours: 6, metric: 'euclidean', coreShare })).score(
      Float32Array.of(1.02 * values[index]),
    ).score;
  expect(scoreAt(180)).toBeCloseTo(1, 0.5);
  expect(scoreAt(20, 0.2)).toBeLessThan(1.2);
  expect(scoreAt(180, 0.2)).toBeGreaterThan(10 * scoreAt(120, 0.2));
});
