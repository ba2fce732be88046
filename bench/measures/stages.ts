import { readFileSync } from 'node:fs';
import { Describer, type FilterBank } from '#cosfire';
import { Detector, type Model } from '#detector';
import { clean, readImage, type SkyImage } from '#imaging';
import type { Figure } from '../figure.js';
import { bothModels, readCutouts } from '../support/cutouts.js';
import { cutoutFiles } from '../support/data.js';
import { stageTimes } from '../support/stages.js';
import { elapsedMs, mean, msPerItem } from '../support/timing.js';

/** Where a cutout's time goes on one core. These are means, so that they add up. */
export async function measure(): Promise<Figure[]> {
  const [models, images] = [await bothModels(), await readCutouts('test')];
  const paper = meanTimes(models.paper, images);
  const usual = meanTimes(models.default, images);
  const blur = blurMs(models.paper, images);
  const stages = {
    'decode gzipped FITS': await decodeMs(),
    'paper recipe: clean': paper.clean,
    'paper recipe: blur': blur,
    'paper recipe: search': paper.describe - blur,
    'paper recipe: LOF': paper.score,
    'default recipe: clean': usual.clean,
    'default recipe: describe': usual.describe,
    'default recipe: LOF': usual.score,
  };
  return Object.entries(stages).map(([stage, value]) => ({ measure: stage, value, unit: 'ms' }));
}

function meanTimes(
  model: Model,
  images: SkyImage[],
): Record<'clean' | 'describe' | 'score', number> {
  const times = stageTimes(new Detector(model), images);
  return {
    clean: mean(times.map((ms) => ms.clean)),
    describe: mean(times.map((ms) => ms.describe)),
    score: mean(times.map((ms) => ms.score)),
  };
}

async function decodeMs(): Promise<number> {
  const files = cutoutFiles('test').map((file) => readFileSync(file));
  const times: number[] = [];
  for (const bytes of files) times.push(await elapsedMs(() => readImage(bytes)));
  return mean(times);
}

/** One filter in one pose, with a tuple on every map: all of the blurs and next to no search. */
function blurMs({ recipe, filters }: Model, images: SkyImage[]): number {
  const oneForEachMap = new Map(filters.flat().map((tuple) => [`${tuple[0]} ${tuple[3]}`, tuple]));
  const bank: FilterBank = {
    settings: { ...recipe.cosfire, orientations: 1 },
    filters: [[...oneForEachMap.values()]],
  };
  const describer = new Describer(bank);
  const sources = images.flatMap((image) => clean(image) ?? []);
  return mean(msPerItem(sources, (source) => describer.respond(source)));
}
