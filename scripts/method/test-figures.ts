// The recipes and baselines on FIRST's test sources: node dist/scripts/method/test-figures.js DATA
import { join } from 'node:path';
import {
  Detector,
  estimate,
  mean,
  modelMethod,
  pcaBaseline,
  recallAtFalseAlarms,
  RECIPES,
  trainModel,
  widthBaseline,
} from '#detector';
import type { Estimate, Measures, Method } from '#detector';
import { dataFolder, imagesOf, readClasses, type Classes } from '../labelled-images.js';
import { percent, printHeader, printRow, seedsUpTo, SETS } from './report.js';

const SEEDS = seedsUpTo(3);

interface Run {
  readonly exotic: Estimate;
  readonly bent: Estimate;
  readonly recallAt2Pct: number;
  /** The shares that alert at the default rate. Baselines have no alerts. */
  readonly alerts?: { normal: number; exotic: number };
}

function run(method: Method, test: Classes): Run {
  const scores = (...labels: string[]): number[] =>
    imagesOf(test, ...labels).map((image) => method.score(image));
  const normal = scores('FRI', 'FRII');
  const against = (anomalous: number[]): Estimate =>
    estimate({ normal, anomalous }, method.threshold, 1);
  const anomalous = scores('XRG', 'RRG');
  return {
    exotic: against(anomalous),
    bent: against(scores('Bent')),
    recallAt2Pct: recallAtFalseAlarms({ normal, anomalous }, 0.02),
  };
}

function runModel(detector: Detector, test: Classes): Run {
  const share = (...labels: string[]): number =>
    mean(
      imagesOf(test, ...labels)
        .map((image) => detector.assess(image))
        .map((one) => Number('alert' in one && one.alert)),
    );
  return {
    ...run(modelMethod(detector), test),
    alerts: { normal: share('FRI', 'FRII'), exotic: share('XRG', 'RRG') },
  };
}

function printRuns(name: string, runs: readonly Run[]): void {
  const exotic = (key: keyof Measures, part: keyof Estimate = 'value'): string =>
    mean(runs.map((one) => one.exotic[part][key])).toFixed(part === 'value' ? 3 : 2);
  const alerts = runs.flatMap((one) => one.alerts ?? []);
  printRow([
    name,
    `${exotic('auc')} (${exotic('auc', 'low')}–${exotic('auc', 'high')})`,
    mean(runs.map(({ recallAt2Pct }) => recallAt2Pct)).toFixed(3),
    exotic('recallAt5Pct'),
    mean(runs.map(({ bent }) => bent.value.auc)).toFixed(3),
    ...(['exotic', 'normal'] as const).map((side) =>
      alerts.length > 0 ? percent(mean(alerts.map((one) => one[side]))) : '',
    ),
  ]);
}

for (const set of SETS) {
  const train = await readClasses(join(dataFolder(), set, 'train'));
  const test = await readClasses(join(dataFolder(), set, 'test'));
  printHeader([
    set,
    'AUC (95% interval)',
    'recall at 2%',
    'recall at 5%',
    'Bent AUC',
    'exotic that alert',
    'ordinary that alert',
  ]);
  for (const recipe of ['multiscale', 'survey', 'paper'] as const) {
    const runs = SEEDS.map((seed) =>
      runModel(new Detector(trainModel(train, { recipe, seed })), test),
    );
    printRuns(`\`${recipe}\``, runs);
  }
  const images = imagesOf(train, ...train.keys());
  printRuns('width alone', [run(widthBaseline(images, RECIPES.survey.contamination), test)]);
  printRuns('PCA + LOF', [run(pcaBaseline(images, RECIPES.paper.contamination), test)]);
}
