import { SymmetricMatrix } from './symmetric-matrix.js';

/** weights · x + offset is the log of the odds that x is of the anomalous kind. */
export interface Discriminant {
  readonly weights: Float32Array;
  readonly offset: number;
}

const MAX_STEPS = 25;
const SETTLED = 1e-3;

/** Logistic regression by Newton's method, with a ridge penalty. Both sets weigh the same. */
export function fitDiscriminant(
  ordinary: readonly Float32Array[],
  anomalous: readonly Float32Array[],
  ridge: number,
): Discriminant {
  const size = ordinary[0].length;
  const penalties = Array.from({ length: size + 1 }, (_, i) => (i < size ? ridge : 0));
  const sets = [ordinary, anomalous].map((points) => points.map(withConstant));
  const weights = new Float64Array(size + 1);
  for (let round = 0; round < MAX_STEPS; round++) {
    const step = newtonStep(sets, weights, penalties);
    step.forEach((change, i) => (weights[i] -= change));
    if (Math.hypot(...step) < SETTLED) break;
  }
  return { weights: Float32Array.from(weights.subarray(0, size)), offset: weights[size] };
}

/** A last entry of 1 makes the offset one more weight. */
function withConstant(point: Float32Array): Float64Array {
  const extended = new Float64Array(point.length + 1).fill(1);
  extended.set(point);
  return extended;
}

/** `sets[label]` holds the points of label 0 and of label 1. */
function newtonStep(sets: Float64Array[][], weights: Float64Array, penalties: number[]): number[] {
  const gradient = penalties.map((penalty, i) => penalty * weights[i]);
  const curvature = new SymmetricMatrix(weights.length);
  penalties.forEach((penalty, i) => curvature.addToDiagonal(i, penalty));
  sets.forEach((points, label) => {
    const share = 1 / (2 * points.length);
    for (const point of points) {
      let logOdds = 0;
      for (let i = 0; i < point.length; i++) logOdds += weights[i] * point[i];
      const chance = 1 / (1 + Math.exp(-logOdds));
      for (let i = 0; i < point.length; i++) gradient[i] += share * (chance - label) * point[i];
      curvature.addOuterProduct(point, share * chance * (1 - chance));
    }
  });
  return curvature.solve(gradient);
}
