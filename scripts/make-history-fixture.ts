// Writes a small history of simulated sources in today's format, for later versions to open.
// A released fixture is never made again. Usage: node dist/scripts/make-history-fixture.js FOLDER
import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Detector, encodeModel, RECIPES, trainModel } from '#detector';
import { History } from '#history';
import { writeFits } from '#imaging';
import { simulateNoise, simulateSource } from '#simulator';
import { scoreOf } from '../bench/support/score-of.js';

const [folder] = process.argv.slice(2);
if (existsSync(folder)) throw new Error(`${folder} exists already`);

const ordinary = Array.from({ length: 40 }, (_, seed) => ({
  id: `training-${seed}`,
  image: simulateSource({ shape: seed % 2 ? 'fri' : 'frii', seed }),
}));
const recipe = { ...RECIPES.paper, filtersPerClass: 8 };
const model = trainModel(new Map([['ordinary', ordinary]]), { recipe, seed: 1 });
const detector = new Detector(model, { alertRate: 0.3 });

const history = await History.open(folder);
const row = { bank: model.bankId, recipe: recipe.name, referenceCount: 40, createdAt: new Date() };
await history.models.add({ ...row, id: model.id, file: encodeModel(model) });
await history.models.markActive(model.id);
const verdict = { heldBack: true, reason: 'too many alerts', checks: { alertRate: 0.5 } };
await history.models.add({ ...row, ...verdict, id: 'candidate' });
await history.state.set('fixture', { seq: 1 });

for (const [i, shape] of (['fri', 'frii', 'x-shaped', 'ring', 'noise'] as const).entries()) {
  const field = { seed: 100 + i, sizePx: 80, position: { ra: 150 + i, dec: 2 } };
  const image = writeFits(
    shape === 'noise' ? simulateNoise(field) : simulateSource({ ...field, shape }),
  );
  const score = { ...(await scoreOf(detector, shape, image)), metadata: { shape } };
  const { observationId, alert } = score;
  const { threshold } = detector;
  const alerted = { alertId: observationId, score: score.score!, rarity: score.rarity!, threshold };
  await history.store({ scores: [score], alerts: alert ? [{ ...score, ...alerted, image }] : [] });
  if (shape === 'ring')
    await history.labels.set(observationId, {
      label: 'interesting',
      note: 'a ring',
      reviewer: 'night shift',
    });
}

await history.revisions.setMatches([
  { seq: 1, matches: [{ catalogue: 'clusters', name: 'A 1', separationArcsec: 2.5 }] },
]);

const origin = { topic: 'cutouts', partition: 0, offset: '5' };
const reject = { rejectId: 'hello', id: null, cause: 'not-avro', reason: 'not Avro', origin };
const message = { rejectedAt: new Date(), key: null, payload: Buffer.from('hello') };
await history.store({ rejects: [{ ...reject, ...message }] });
await history.rejects.markResent('hello');
await history.close();

// The database is mostly padding, and the replaced snapshots have no readers to wait for.
const database = join(folder, 'history.duckdb');
writeFileSync(`${database}.gz`, gzipSync(readFileSync(database)));
rmSync(database);
for (const table of readdirSync(join(folder, 'parquet', '.snapshots'))) {
  const current = realpathSync(join(folder, 'parquet', table));
  const all = readdirSync(dirname(current)).map((name) => join(dirname(current), name));
  for (const path of all) if (path !== current) rmSync(path, { recursive: true });
}
