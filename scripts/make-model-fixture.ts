// Writes a small model with lessons, simulated images and their scores, for later versions to match.
// A released fixture is never made again. Usage: node dist/scripts/make-model-fixture.js FOLDER
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DEFAULT_RECIPE, Detector, RECIPES, saveModel, trainModel } from '#detector';
import { readImage, writeFits } from '#imaging';
import { simulateSource } from '#simulator';

const [folder] = process.argv.slice(2);
mkdirSync(folder);

const ordinary = Array.from({ length: 80 }, (_, seed) => ({
  id: `training-${seed}`,
  image: simulateSource({ shape: seed % 2 ? 'fri' : 'frii', seed }),
  verdict: seed < 2 ? ('interesting' as const) : undefined,
}));
const recipe = { ...RECIPES[DEFAULT_RECIPE], filtersPerClass: 2, examplesPerKind: 40 };
const model = trainModel(new Map([['ordinary', ordinary]]), { recipe, seed: 1 });
await saveModel(model, join(folder, `${recipe.name}.model`));

const detector = new Detector(model);
const scores: Record<string, object> = {};
for (const [shape, pixelArcsec] of [
  ['frii', 1.8],
  ['ring', 1.8],
  ['x-shaped', 1.5],
] as const) {
  const fits = gzipSync(writeFits(simulateSource({ shape, pixelArcsec, seed: 100, sizePx: 100 })));
  const assessment = detector.assess(await readImage(fits));
  if (assessment.status !== 'scored') throw new Error(`the ${shape} source is empty`);
  writeFileSync(join(folder, `${shape}.fits.gz`), fits);
  scores[shape] = { score: assessment.score, rarity: assessment.rarity };
}
writeFileSync(join(folder, 'scores.json'), `${JSON.stringify(scores, null, 2)}\n`);
