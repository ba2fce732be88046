import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { packageFile } from '#common';
import { describeWith, python } from '../../../test/support/needs.js';
import { scratchFolder } from '../../../test/support/scratch.js';
import { History } from './history.js';
import { PUBLISHED_TABLES } from './parquet/published-tables.js';
import { query } from './testing/read.js';
import { emptyScore, range, score, scores } from './testing/records.js';

const page = readFileSync(packageFile('docs', 'history.md'), 'utf8');
const blocksOf = (language: string) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(
    (match) => match[1],
  );

const cwd = scratchFolder();
const data = join(cwd, 'oddlobe-data');

beforeAll(async () => {
  const history = await History.open(data);
  const tonight = range(1, 20).map((n) =>
    score(n, { scoredAt: new Date(), model: 'model-b', alert: n === 20 }),
  );
  await history.store({ scores: [...scores(41, 59), emptyScore(60), ...tonight] });
  await history.labels.set('observation-7', { label: 'interesting', note: 'wings' });
  await history.close();
});

it('has worked queries that give what they say', async () => {
  const answers = [];
  for (const sql of blocksOf('sql')) answers.push(await query(data, sql));
  expect(answers).toMatchObject([
    range(1, 5).map((distance) => ({ id: `source-${20 - distance}`, distance })),
    [
      { model: 'model-a', median_rarity: 0.5, alert_share: 0 },
      { model: 'model-b', alert_share: 0.05 },
    ],
    [{ id: 'source-7', note: 'wings', field: 'P205+55' }],
  ]);
});

it.each(PUBLISHED_TABLES)('lists the columns of %s', async (table) => {
  const section = page.split(`\n### ${table}\n`)[1].split('\n#')[0];
  const listed = section
    .match(/^- [^:]*/gm)!
    .join()
    .match(/(?<=`)\w+(?=`)/g)!;
  const columns = await query(data, `DESCRIBE ${table}`);
  expect(listed.sort()).toEqual(columns.map((column) => column.column_name).sort());
});

describeWith(['python'], 'Python', () => {
  it('reads the files as shown', () => {
    const printed = execFileSync(python, ['-c', blocksOf('python')[0]], { cwd, encoding: 'utf8' });
    expect(printed).toContain("[('source-59', 0.59), ('source-58', 0.58), ('source-57', 0.57)]");
  });
});
