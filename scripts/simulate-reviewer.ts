// Counts the anomalies that a reviewer meets, by rarity and by "more like my interesting ones".
// Usage: node dist/scripts/simulate-reviewer.js SPLIT_FOLDER [MODEL]
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Detector, loadModel } from '#detector';
import { History } from '#history';
import type { Score } from '#messages';
import { listClasses } from '../apps/cli/src/labelled/folder.js';
import { RowWriter } from '../apps/cli/src/output/rows.js';
import { scoreOf } from '../bench/support/score-of.js';

const VIEWS = 100;
const TASTES = [['XRG', 'RRG'], ['Bent'], ['XRG', 'RRG', 'Bent']];

/** Looks at the first unlabelled source, labels it by its true class, and asks again. */
async function review(
  scores: Score[],
  wanted: Set<string>,
  order: 'rarity' | 'interesting',
): Promise<boolean[]> {
  const folder = await mkdtemp(join(tmpdir(), 'oddlobe-review-'));
  const history = await History.open(folder);
  try {
    await history.store({ scores });
    const hits: boolean[] = [];
    while (hits.length < Math.min(VIEWS, scores.length)) {
      const [source] = (await history.sources.list({ order, label: 'none', limit: 1 })).items;
      const isHit = wanted.has(source.id);
      const label = isHit ? 'interesting' : 'ordinary';
      await history.labels.set(source.observationId, { label, note: '' });
      hits.push(isHit);
    }
    return hits;
  } finally {
    await history.close();
    await rm(folder, { recursive: true });
  }
}

const [split, modelFile] = process.argv.slice(2);
const classes = listClasses(split);
const detector = new Detector(await loadModel(modelFile));
const scores: Score[] = [];
for (const file of [...classes.values()].flat())
  scores.push(await scoreOf(detector, file, await readFile(file)));
const scored = scores.filter((score) => score.status === 'scored');

const table = new RowWriter('csv', ['wants', 'present', 'sources', 'order', 'in50', 'in100']);
for (const taste of TASTES.filter((names) => names.every((name) => classes.has(name)))) {
  const wanted = new Set(taste.flatMap((name) => classes.get(name) ?? []));
  for (const order of ['rarity', 'interesting'] as const) {
    const hits = await review(scored, wanted, order);
    const [in50, in100] = [50, 100].map((views) => hits.slice(0, views).filter(Boolean).length);
    const counts = { present: wanted.size, sources: scores.length, in50, in100 };
    table.write({ wants: taste.join('+'), order, ...counts });
  }
}
table.end();
