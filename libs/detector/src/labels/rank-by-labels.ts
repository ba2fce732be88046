import { columnSpreads, stack } from '../statistics.js';

// Chosen with a simulated reviewer on validation data, where nearby values do about as well.
const LABEL_NOISE = 1;
const RARITY_WEIGHT = 0.1;

const SWEEPS = 100;

interface Described {
  descriptor: Float32Array;
}

type Likeness = (a: Float32Array, b: Float32Array) => number;

/**
 * Candidates come rarest first and leave most promising first. Kernel ridge regression carries the
 * labels (1 for interesting, else 0) to similar sources, and rarity decides where they say little.
 */
export function rankByLabels<Candidate extends Described>(
  candidates: readonly Candidate[],
  examples: readonly (Described & { isInteresting: boolean })[],
): Candidate[] {
  if (candidates.length === 0) return [];
  const likeness = likenessAmong([...candidates, ...examples].map((one) => one.descriptor));
  const toExamples = ({ descriptor }: Described): number[] =>
    examples.map((example) => likeness(descriptor, example.descriptor));
  const weights = solveRidge(
    examples.map(toExamples),
    examples.map((example) => Number(example.isInteresting)),
  );
  const promise = candidates.map(
    (candidate, place) =>
      dot(toExamples(candidate), weights) - (RARITY_WEIGHT * place) / candidates.length,
  );
  return [...candidates.keys()].sort((a, b) => promise[b] - promise[a]).map((i) => candidates[i]);
}

/** 1 for equal descriptors and about 1/e for a typical pair, with each entry counting the same. */
function likenessAmong(descriptors: Float32Array[]): Likeness {
  const { length } = descriptors[0];
  const scales = columnSpreads(stack(descriptors)).map((spread) =>
    spread > 0 ? 1 / (2 * length * spread ** 2) : 0,
  );
  return (a, b) => {
    let sum = 0;
    for (let entry = 0; entry < length; entry++) sum += scales[entry] * (a[entry] - b[entry]) ** 2;
    return Math.exp(-Math.sqrt(sum));
  };
}

/** By Gauss-Seidel, which converges because a matrix of likenesses is positive semidefinite. */
function solveRidge(likenesses: number[][], targets: number[]): number[] {
  const weights = targets.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    likenesses.forEach((row, i) => {
      const residual = targets[i] - dot(row, weights) - LABEL_NOISE * weights[i];
      weights[i] += residual / (row[i] + LABEL_NOISE);
    });
  }
  return weights;
}

function dot(a: number[], b: number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
