import { cpSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.js';
import { openHistory } from './testing/open-history.js';
import { plainQuery, query } from './testing/read.js';
import { alert, score, scores } from './testing/records.js';

const match = (name: string) => ({ catalogue: 'clusters', name, separationArcsec: 2.5 });
const published = (folder: string, table: string, columns: string) =>
  plainQuery(`SELECT ${columns} FROM '${folder}/parquet/${table}/*.parquet' ORDER BY ALL`);

it('changes only the columns that each revision names, in Parquet too', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder);
  await history.store({ scores: scores(1, 3) });
  await history.publishRevisions();
  const heard: number[] = [];
  history.revised.subscribe((seqs) => heard.push(...seqs));

  const described = { seq: 1, bank: 'bank-b', descriptor: Float32Array.of(7) };
  const flagged = { seq: 3, flags: ['edge'] };
  await history.revisions.update([described, flagged]);
  await history.revisions.setMatches([{ seq: 1, matches: [match('A 1')] }]);
  await history.publishRevisions();

  const columns = 'id, bank, len(descriptor)::INT AS size, flags, matches[1].name AS known';
  expect(await published(folder, 'sources', columns)).toEqual([
    { id: 'source-1', bank: 'bank-b', size: 1, flags: [], known: 'A 1' },
    { id: 'source-2', bank: 'bank-a', size: 3, flags: [], known: null },
    { id: 'source-3', bank: 'bank-a', size: 3, flags: ['edge'], known: null },
  ]);
  expect(heard).toEqual([1, 3, 1]);
});

it('shows a revision that a crash kept out of Parquet, and publishes it at the next start', async () => {
  const [folder, crashed] = [scratchFolder(), scratchFolder()];
  const history = await openHistory(folder);
  await history.store({ scores: scores(1, 2) });
  await history.publishRevisions();
  await history.revisions.setMatches([{ seq: 2, matches: [match('A 2')] }]);
  cpSync(folder, crashed, { recursive: true, verbatimSymlinks: true });

  const [names, revised] = ['matches[1].name AS name', [{ name: 'A 2' }, { name: null }]];
  expect(await published(crashed, 'sources', names)).toEqual([{ name: null }, { name: null }]);
  expect(await query(crashed, `SELECT ${names} FROM sources ORDER BY ALL`)).toEqual(revised);
  await (await openHistory(crashed)).close();
  expect(await published(crashed, 'sources', names)).toEqual(revised);
});

it('deletes every observation of a source, with all that belongs to it', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder);
  const twice = { id: "J1 ' OR true", alert: true };
  await history.store({
    scores: [score(1), score(2, twice), score(3), score(4, twice)],
    alerts: [alert(2), alert(4)],
  });
  for (const n of [1, 4])
    await history.labels.set(`observation-${n}`, { label: 'artefact', note: '' });
  await history.publishRevisions();

  expect(await history.revisions.deleteSource('J1')).toEqual([]);
  expect(await history.revisions.deleteSource(twice.id)).toEqual([
    'observation-2',
    'observation-4',
  ]);
  expect(await history.revisions.deleteSource('observation-3')).toEqual(['observation-3']);
  expect(history.sources.count()).toBe(1);
  expect(await history.pixels.of('observation-4')).toBeUndefined();
  expect(await published(folder, 'sources', 'id')).toEqual([{ id: 'source-1' }]);
  expect(await published(folder, 'labels', 'id')).toEqual([{ id: 'source-1' }]);
  expect(await published(folder, 'alerts', 'id')).toEqual([]);
});

it('never gives the number of a deleted row to another, which followers would miss', async () => {
  const folder = scratchFolder();
  const before = await openHistory(folder);
  await before.store({ scores: scores(1, 2), alerts: [alert(2)] });
  await before.revisions.deleteSource('source-2');
  await before.close();

  const after = await openHistory(folder);
  const stored = await after.store({ scores: scores(1, 2), alerts: [alert(2)] });
  expect(stored).toMatchObject({ sources: 1, alerts: 1, lastAlertSeq: 2 });
  await after.close();
  expect(await query(folder, 'SELECT list(seq::INT ORDER BY seq) AS seqs FROM sources')).toEqual([
    { seqs: [1, 3] },
  ]);
});
