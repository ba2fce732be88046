import { Random } from '#detector';
import type { LofSettings, Matrix, Metric } from '../index.js';

/** Points about three centres, with columns of unequal spread. */
export function cloud(rows: number, columns: number, seed: number): Float32Array[] {
  const random = new Random(seed);
  const centres = Array.from({ length: 3 }, () =>
    Array.from({ length: columns }, () => 2 * random.normal()),
  );
  return Array.from({ length: rows }, () =>
    Float32Array.from(
      random.pick(centres),
      (centre, i) => centre + random.normal() / (1 + (i % 3)),
    ),
  );
}

export const toMatrix = (points: Float32Array[]): Matrix => ({
  rows: points.length,
  columns: points[0].length,
  values: Float32Array.from(points.flatMap((point) => [...point])),
});

const dot = (a: Float32Array, b: Float32Array) =>
  a.reduce((sum, value, i) => sum + value * b[i], 0);
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

const DISTANCES: Record<Metric, (a: Float32Array, b: Float32Array) => number> = {
  euclidean: (a, b) => Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0)),
  manhattan: (a, b) => a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0),
  cosine: (a, b) => 1 - dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)),
};

export const bruteNearest = (references: Float32Array[], point: Float32Array, metric: Metric) =>
  references
    .map((reference, index) => ({ index, distance: DISTANCES[metric](point, reference) }))
    .sort((a, b) => a.distance - b.distance);

/** LOF from its definition, in double precision. */
export function bruteLof(references: Float32Array[], { neighbours, metric }: LofSettings) {
  const k = Math.min(neighbours, references.length - 1);
  const nearest = (point: Float32Array, itself = -1) =>
    bruteNearest(references, point, metric)
      .filter(({ index }) => index !== itself)
      .slice(0, k);
  const own = references.map((reference, row) => nearest(reference, row));
  const density = (near: (typeof own)[number]) =>
    1 / mean(near.map(({ index, distance }) => Math.max(distance, own[index][k - 1].distance)));
  const densities = own.map(density);
  const factor = (near: (typeof own)[number]) =>
    mean(near.map(({ index }) => densities[index])) / density(near);
  return {
    nearest,
    score: (point: Float32Array) => factor(nearest(point)),
    trainingScores: own.map(factor),
  };
}
