// What each step of the survey recipe adds: node dist/scripts/method/ablation.js DATA [SEEDS]
import { join } from 'node:path';
import {
  Detector,
  mean,
  modelMethod,
  recallAtFalseAlarms,
  RECIPES,
  rocAuc,
  trainModel,
} from '#detector';
import type { Recipe } from '#detector';
import type { SkyImage } from '#imaging';
import { simulateSource } from '#simulator';
import { dataFolder, imagesOf, readClasses, type Classes } from '../labelled-images.js';
import { realNoise } from './real-noise.js';
import { printHeader, printRow, seedsUpTo, SETS } from './report.js';

const { paper, survey } = RECIPES;
const { cleaning, view, cosfire, filtersPerClass, syntheticPrototypes, space, lof } = survey;
const whitening = space && { ...space, likeness: null };

/** Each step keeps those before it. */
const STEPS: [name: string, change: Partial<Recipe>][] = [
  ['`paper`', {}],
  ['+ the central source only', { cleaning }],
  [
    '+ standard view, finer mirrored filters',
    { view, cosfire, filtersPerClass, syntheticPrototypes },
  ],
  ['+ whitening, k = 60', { space: whitening, lof }],
  [
    '+ likeness to synthetic anomalies: COSFIRE with no shape feature',
    { space, examplesPerKind: survey.examplesPerKind },
  ],
  ['+ shape features: `survey`', survey],
  ['`survey` without the likeness', { space: whitening, examplesPerKind: paper.examplesPerKind }],
];

interface Comparison {
  readonly normal: SkyImage[];
  readonly anomalous: SkyImage[][];
}

async function readSet(set: string): Promise<{ train: Classes; comparisons: Comparison[] }> {
  const [train, valid, test] = await Promise.all(
    ['train', 'valid', 'test'].map((split) => readClasses(join(dataFolder(), set, split))),
  );
  const normal = imagesOf(valid, 'FRI', 'FRII');
  const comparisons = [
    { normal, anomalous: [imagesOf(valid, 'Bent'), simulated] },
    { normal: imagesOf(test, 'FRI', 'FRII'), anomalous: [imagesOf(test, 'XRG', 'RRG')] },
  ];
  return { train, comparisons };
}

/** AUC and recall at 5% false alarms for each anomalous set in turn. */
function figures(detector: Detector, comparisons: readonly Comparison[]): number[][] {
  const method = modelMethod(detector);
  const scoresOf = (images: SkyImage[]): number[] => images.map((image) => method.score(image));
  return comparisons.flatMap((comparison) => {
    const normal = scoresOf(comparison.normal);
    return comparison.anomalous.map((images) => {
      const scores = { normal, anomalous: scoresOf(images) };
      return [rocAuc(scores), recallAtFalseAlarms(scores, 0.05)];
    });
  });
}

const seeds = seedsUpTo(Number(process.argv.at(3) ?? 3));
const fitsValid = await readClasses(join(dataFolder(), 'first-fits', 'valid'));
const noiseMaps = realNoise(imagesOf(fitsValid, 'FRI', 'FRII'));
const simulated = seedsUpTo(120).map((seed) => {
  const noise = noiseMaps[seed % noiseMaps.length];
  return simulateSource({ shape: seed % 4 === 0 ? 'ring' : 'x-shaped', seed, noise });
});
const sets = await Promise.all(SETS.map(readSet));

const columns = ['valid Bent', 'simulated X, ring', 'test XRG + RRG'];
printHeader([
  'step',
  ...['fits', 'png'].flatMap((set) => columns.map((name) => `${set}: ${name}`)),
]);
let recipe = paper;
for (const [name, change] of STEPS) {
  recipe = { ...recipe, ...change };
  const cells = sets.flatMap(({ train, comparisons }) => {
    const runs = seeds.map((seed) =>
      figures(new Detector(trainModel(train, { recipe, seed })), comparisons),
    );
    return columns.map((_, column) =>
      [0, 1].map((figure) => mean(runs.map((run) => run[column][figure])).toFixed(2)).join(' / '),
    );
  });
  printRow([name, ...cells]);
}
