import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { databasePath } from '../database/file.js';
import { openHistory } from '../testing/open-history.js';
import { census, filesOf, PATIENTLY, plainQuery, whole } from '../testing/read.js';
import { model, range, score, scores } from '../testing/records.js';
import { PUBLISHED_TABLES } from './published-tables.js';
import { GRACE_MS, TableFolder } from './table-folder.js';

const published = (folder: string) => plainQuery(census(filesOf(folder, 'sources')));

async function storeAndClose(folder: string, first: number, last: number) {
  const history = await openHistory(folder);
  await history.store({ scores: scores(first, last) });
  await history.close();
}

it('publishes every table from the start, and then each change by itself', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder, { publishDelayMs: 10 });
  const read = (table: string, columns = 'id') =>
    plainQuery(`SELECT ${columns} FROM ${filesOf(folder, table)} ORDER BY id`).catch(String);
  for (const table of PUBLISHED_TABLES) expect(await read(table)).toEqual([]);

  await history.store({ scores: [score(1)] });
  await history.labels.set('observation-1', { label: 'artefact', note: 'a sidelobe' });
  await history.models.add(model('a'));
  await history.models.markActive('a');
  await vi.waitFor(async () => {
    expect(await read('sources', 'descriptor')).toEqual([{ descriptor: [1, 0.5, 0.25] }]);
    expect(await read('labels', 'note')).toEqual([{ note: 'a sidelobe' }]);
    expect(await read('models', 'status')).toEqual([{ status: 'active' }]);
  }, PATIENTLY);

  await history.labels.set('observation-1', null);
  await expect.poll(() => read('labels'), PATIENTLY).toEqual([]);
});

it('compacts under a reader, who sees no gap and no repeat, and can stay in a snapshot', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder, { publishDelayMs: 1 });
  const sources = new TableFolder(folder, 'sources');
  const isPublished = (seq: number) =>
    sources.current()!.files.some((f) => f.endsWith(`0${seq}.parquet`));
  const snapshots = new Set<string>();
  const read = async (path: string) => {
    const seen = await plainQuery(census(`'${path}/*.parquet'`));
    expect(seen).toEqual(whole(seen[0].count));
  };

  for (const n of range(1, 20)) {
    const { path } = sources.current()!;
    snapshots.add(path);
    await Promise.all([history.store({ scores: [score(n)] }), read(path)]);
    await vi.waitUntil(() => isPublished(n), { ...PATIENTLY, interval: 2 });
  }
  await history.close();

  expect(sources.current()!.files.length).toBeLessThan(12);
  expect(await published(folder)).toEqual(whole(20));
  expect(snapshots.size).toBeGreaterThan(2);
  for (const path of snapshots) await read(path);
});

it('removes a replaced snapshot only after its grace', async () => {
  const folder = scratchFolder();
  const sources = new TableFolder(folder, 'sources');
  const history = await openHistory(folder);
  const replaced = sources.current()!.path;
  const longAgo = new Date(Date.now() - GRACE_MS - 1000);
  fs.utimesSync(replaced, longAgo, longAgo);
  await history.store({ scores: [score(1)] });
  await history.close();
  expect([sources.prune(), fs.existsSync(replaced)]).toEqual([true, true]);

  for (const path of [replaced, sources.current()!.path]) fs.utimesSync(path, longAgo, longAgo);
  expect([sources.prune(), fs.existsSync(replaced)]).toEqual([false, false]);
  expect(await published(folder)).toEqual(whole(1));
});

it.each<[string, (parquet: string) => void]>([
  ['the folder is deleted', (parquet) => fs.rmSync(parquet, { recursive: true })],
  [
    'a file is deleted',
    (parquet) => fs.rmSync(join(parquet, 'sources', '000000000001-000000000003.parquet')),
  ],
  [
    'a copy has made folders of the links',
    (parquet) => {
      const snapshot = fs.realpathSync(join(parquet, 'labels'));
      fs.unlinkSync(join(parquet, 'labels'));
      fs.cpSync(snapshot, join(parquet, 'labels'), { recursive: true });
    },
  ],
])('publishes again when %s', async (_what, damage) => {
  const folder = scratchFolder();
  await storeAndClose(folder, 1, 3);
  await storeAndClose(folder, 4, 6);
  damage(join(folder, 'parquet'));
  await storeAndClose(folder, 7, 9);
  expect(await published(folder)).toEqual(whole(9));
  expect(fs.lstatSync(join(folder, 'parquet', 'labels')).isSymbolicLink()).toBe(true);
});

it('follows a database that is restored from a backup', async () => {
  const folder = scratchFolder();
  await storeAndClose(folder, 1, 3);
  const backup = fs.readFileSync(databasePath(folder));
  await storeAndClose(folder, 4, 6);
  fs.writeFileSync(databasePath(folder), backup);
  await openHistory(folder);
  expect(await published(folder)).toEqual(whole(3));
});

it('goes on storing while it cannot publish, and says so until it can', async () => {
  const folder = scratchFolder();
  const onPublishProblem = vi.fn();
  fs.writeFileSync(join(folder, 'parquet'), 'in the way');
  const history = await openHistory(folder, { publishDelayMs: 10, onPublishProblem });
  await history.store({ scores: scores(1, 3) });
  expect(onPublishProblem.mock.calls).toEqual([[expect.stringMatching(/^Cannot publish to /)]]);

  fs.rmSync(join(folder, 'parquet'));
  await expect.poll(() => onPublishProblem.mock.lastCall, PATIENTLY).toEqual([undefined]);
  expect(await published(folder)).toEqual(whole(3));
});
