// Both recipes and both baselines on the test sources: node dist/scripts/method/test-figures.js DATA
import { join } from 'node:path';
import {
  Detector,
  estimate,
  mean,
  modelMethod,
  pcaBaseline,
  RECIPES,
  trainModel,
  widthBaseline,
} from '#detector';
import type { Estimate, Measures, Method } from '#detector';
import { dataFolder, imagesOf, readClasses, type Classes } from '../labelled-images.js';
import { percent, printHeader, printRow, seedsUpTo, SETS } from './report.js';

const SEEDS = seedsUpTo(5);

interface Run {
  readonly exotic: Estimate;
  readonly bent: Estimate;
  /** Baselines have no alerts. */
  readonly alertRate?: number;
}

function run(method: Method, test: Classes): Run {
  const scores = (...labels: string[]): number[] =>
    imagesOf(test, ...labels).map((image) => method.score(image));
  const normal = scores('FRI', 'FRII');
  const against = (anomalous: number[]): Estimate =>
    estimate({ normal, anomalous }, method.threshold, 1);
  return { exotic: against(scores('XRG', 'RRG')), bent: against(scores('Bent')) };
}

function runModel(detector: Detector, test: Classes): Run {
  const assessments = imagesOf(test, 'FRI', 'FRII').map((image) => detector.assess(image));
  const alertRate = mean(assessments.map((one) => Number('alert' in one && one.alert)));
  return { ...run(modelMethod(detector), test), alertRate };
}

function printRuns(name: string, runs: readonly Run[]): void {
  const exotic = (key: keyof Measures, part: keyof Estimate = 'value'): string =>
    mean(runs.map((one) => one.exotic[part][key])).toFixed(part === 'value' ? 3 : 2);
  const alertRates = runs.flatMap(({ alertRate }) => alertRate ?? []);
  printRow([
    name,
    `${exotic('auc')} (${exotic('auc', 'low')}–${exotic('auc', 'high')})`,
    exotic('gMean'),
    exotic('recallAt5Pct'),
    exotic('recallAt1Pct'),
    mean(runs.map(({ bent }) => bent.value.auc)).toFixed(3),
    alertRates.length > 0 ? percent(mean(alertRates)) : '',
  ]);
}

for (const set of SETS) {
  const train = await readClasses(join(dataFolder(), set, 'train'));
  const test = await readClasses(join(dataFolder(), set, 'test'));
  printHeader([
    set,
    'AUC (95% interval)',
    'G-mean',
    'recall at 5%',
    'recall at 1%',
    'Bent AUC',
    'normals that alert',
  ]);
  for (const recipe of ['survey', 'paper'] as const) {
    const runs = SEEDS.map((seed) =>
      runModel(new Detector(trainModel(train, { recipe, seed })), test),
    );
    printRuns(`\`${recipe}\``, runs);
  }
  const images = imagesOf(train, ...train.keys());
  printRuns('width alone', [run(widthBaseline(images, RECIPES.survey.contamination), test)]);
  printRuns('PCA + LOF', [run(pcaBaseline(images, RECIPES.paper.contamination), test)]);
}
