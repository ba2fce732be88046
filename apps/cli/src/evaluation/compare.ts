import { estimate, type Method, type Scores } from '#detector';
import { type ClassFiles, readImages } from '../labelled/folder.js';
import type { MethodResult, Ranking, ScoredCutout } from './evaluation.js';

/** The files of a folder's normal and anomalous classes. */
export interface Sides {
  readonly normal: ClassFiles;
  readonly anomalous: ClassFiles;
}

/** Reads each file once, and gives a ranking for each method. */
export async function rank(methods: readonly Method[], sides: Sides): Promise<Ranking[]> {
  const scoreAll = async (classes: ClassFiles): Promise<ScoredCutout[][]> => {
    const scored = methods.map((): ScoredCutout[] => []);
    for await (const { image, ...cutout } of readImages(classes, 'Scoring')) {
      methods.forEach((method, i) => scored[i].push({ ...cutout, score: method.score(image) }));
    }
    return scored;
  };
  const normal = await scoreAll(sides.normal);
  const anomalous = await scoreAll(sides.anomalous);
  return methods.map((_, i) => ({ normal: normal[i], anomalous: anomalous[i] }));
}

export const scoresOf = ({ normal, anomalous }: Ranking): Scores => ({
  normal: normal.map(({ score }) => score),
  anomalous: anomalous.map(({ score }) => score),
});

export const labelsOf = (cutouts: readonly ScoredCutout[]): string[] => [
  ...new Set(cutouts.map(({ label }) => label)),
];

export function compare(
  ranking: Ranking,
  { method, threshold, seed }: { method: string; threshold: number; seed: number },
): MethodResult {
  const labels = labelsOf(ranking.anomalous);
  const groups = labels.length > 1 ? [labels, ...labels.map((label) => [label])] : [labels];
  const comparisons = groups.map((group) => {
    const anomalous = ranking.anomalous.filter(({ label }) => group.includes(label));
    const scores = scoresOf({ normal: ranking.normal, anomalous });
    return { label: group.join('+'), scores, ...estimate(scores, threshold, seed) };
  });
  return { ...ranking, method, threshold, comparisons };
}
