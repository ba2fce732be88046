// PCA of cleaned cutouts. Their covariance has half a billion entries, but they are mostly zeros, so
// the leading axes are found by multiplying through the few pixels that are not.
import type { Raster } from '#imaging';
import { Random } from '../random.js';
import { mean } from '../statistics.js';

export interface SparseImage {
  readonly positions: Int32Array;
  readonly values: Float32Array;
}

const ITERATIONS = 30;
/** A vector that shrinks to this share of its length when orthogonalised was nothing new. */
const DEPENDENT_SHARE = 1e-9;

export function toSparse({ pixels }: Raster): SparseImage {
  const positions: number[] = [];
  for (let at = 0; at < pixels.length; at++) if (pixels[at] !== 0) positions.push(at);
  return {
    positions: Int32Array.from(positions),
    values: Float32Array.from(positions, (position) => pixels[position]),
  };
}

function along({ positions, values }: SparseImage, axis: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < positions.length; i++) sum += values[i] * axis[positions[i]];
  return sum;
}

export const project = (image: SparseImage, axes: readonly Float64Array[]): Float32Array =>
  Float32Array.from(axes, (axis) => along(image, axis));

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Gram-Schmidt, in place. Vectors that add no new direction are dropped. */
function orthonormalise(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const lengthBefore = Math.sqrt(dot(vector, vector));
    for (const earlier of basis) {
      const overlap = dot(vector, earlier);
      for (let i = 0; i < vector.length; i++) vector[i] -= overlap * earlier[i];
    }
    const length = Math.sqrt(dot(vector, vector));
    if (length > DEPENDENT_SHARE * lengthBefore) basis.push(vector.map((value) => value / length));
  }
  return basis;
}

/** Orthonormal axes that span the leading `count` principal components, by subspace iteration. */
export function principalAxes(
  images: readonly SparseImage[],
  pixelCount: number,
  count: number,
): Float64Array[] {
  // Centring the weights has the effect of centring the images, and keeps those sparse.
  const centred = (weights: Float64Array): Float64Array => {
    const offset = mean(weights);
    return weights.map((weight) => weight - offset);
  };
  const blend = (weights: Float64Array): Float64Array => {
    const sum = new Float64Array(pixelCount);
    images.forEach(({ positions, values }, image) => {
      const weight = weights[image];
      for (let i = 0; i < positions.length; i++) sum[positions[i]] += weight * values[i];
    });
    return sum;
  };
  const weigh = (axis: Float64Array): Float64Array =>
    centred(Float64Array.from(images, (image) => along(image, axis)));

  const random = new Random(0);
  let mixes = Array.from({ length: count }, () =>
    centred(Float64Array.from(images, () => random.normal())),
  );
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    mixes = orthonormalise(mixes.map((weights) => weigh(blend(weights))));
  }
  return orthonormalise(mixes.map(blend));
}
