import { columnSpreads, stack } from '../statistics.js';

// Chosen with a simulated reviewer on training data, where nearby values do about as well.
const PRIOR = { atTop: 0.4, halvedAtShare: 0.15 };
const LABEL_NOISE = 0.7;
const CURIOSITY = 0.1;

const SWEEPS = 100;

interface Described {
  descriptor: Float32Array;
  rarity: number;
}

type Likeness = (a: Float32Array, b: Float32Array) => number;

/** The chance that a source is interesting before any label. */
const priorOf = ({ rarity }: Described): number =>
  PRIOR.atTop / (1 + (1 - rarity) / PRIOR.halvedAtShare);

/**
 * Puts the candidates in order, most promising first. Each starts from its rarity. Kernel regression
 * carries each label's surprise to similar sources, and those unlike any seen so far get a bonus.
 */
export function rankByLabels<Candidate extends Described>(
  candidates: readonly Candidate[],
  examples: readonly (Described & { isInteresting: boolean })[],
): Candidate[] {
  if (candidates.length === 0) return [];
  const likeness = likenessAmong([...candidates, ...examples].map((one) => one.descriptor));
  const toExamples = ({ descriptor }: Described): number[] =>
    examples.map((example) => likeness(descriptor, example.descriptor));
  const surprises = examples.map((example) => Number(example.isInteresting) - priorOf(example));
  const weights = solveRidge(examples.map(toExamples), surprises);
  const promise = candidates.map((candidate) => {
    const likenesses = toExamples(candidate);
    const unfamiliarity = 1 - Math.max(0, ...likenesses);
    return priorOf(candidate) + dot(likenesses, weights) + CURIOSITY * unfamiliarity;
  });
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
