// How often unseen ordinary galaxies alert, without `test`: node dist/scripts/method/alert-rates.js DATA
import { join } from 'node:path';
import { DEFAULT_RECIPE, Detector, mean, Random, trainModel } from '#detector';
import { dataFolder, imagesOf, readClasses, type Classes } from '../labelled-images.js';
import { percent, printHeader, printRow, seedsUpTo, SETS } from './report.js';

const FOLDS = 4;
const SEEDS = seedsUpTo(1);
const ALERT_RATES = [0.01, 0.05];

/** The classes of `train`, with the sources that `valid` has of them. */
async function ordinarySources(set: string): Promise<Classes> {
  const train = await readClasses(join(dataFolder(), set, 'train'));
  const valid = await readClasses(join(dataFolder(), set, 'valid'));
  return new Map([...train].map(([label, own]) => [label, own.concat(valid.get(label) ?? [])]));
}

/** For each FRI and FRII galaxy, whether it alerts at each rate under a model trained without it. */
function heldOutAlerts(classes: Classes, seed: number): boolean[][] {
  const random = new Random(seed);
  const shuffled = [...classes].map(([label, all]) => [label, random.shuffled(all)] as const);
  const part = (keep: (index: number) => boolean): Classes =>
    new Map(shuffled.map(([label, all]) => [label, all.filter((_, index) => keep(index))]));

  return Array.from({ length: FOLDS }, (_, fold) => {
    const isHeldOut = (index: number): boolean => index % FOLDS === fold;
    const model = trainModel(
      part((index) => !isHeldOut(index)),
      { recipe: DEFAULT_RECIPE, seed },
    );
    const detectors = ALERT_RATES.map((alertRate) => new Detector(model, { alertRate }));
    return imagesOf(part(isHeldOut), 'FRI', 'FRII').map((image) =>
      detectors.map((detector) => detector.assess(image)).map((one) => 'alert' in one && one.alert),
    );
  }).flat();
}

printHeader(['set', 'galaxies', ...ALERT_RATES.map((rate) => `set to ${percent(rate)}`)]);
for (const set of SETS) {
  const classes = await ordinarySources(set);
  const alerts = SEEDS.flatMap((seed) => heldOutAlerts(classes, seed));
  printRow([
    set,
    String(alerts.length / SEEDS.length),
    ...ALERT_RATES.map((_, rate) => percent(mean(alerts.map((galaxy) => Number(galaxy[rate]))))),
  ]);
}
