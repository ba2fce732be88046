import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { databasePath } from '../database/file.js';
import { History } from '../history.js';
import { openHistory } from '../testing/open-history.js';
import { census, plainQuery, query, whole } from '../testing/read.js';
import { scores } from '../testing/records.js';
import { startWriter } from '../testing/writer-process.js';
import { HistoryReader } from './history-reader.js';

const folder = join(scratchFolder(), "it's [a] night=1 *");

beforeAll(async () => {
  const history = await History.open(folder);
  await history.store({ scores: scores(1, 3) });
  await history.close();
});

it('reads a folder with an awkward name, and shows just the five tables', async () => {
  expect(await query(folder, census('sources'))).toEqual(whole(3));
  const tables = await query(folder, 'SHOW TABLES; -- a comment');
  expect(tables.map((row) => row.name)).toEqual([
    'alerts',
    'labels',
    'models',
    'rejects',
    'sources',
  ]);
});

it('renders each type without loss', async () => {
  const cases: [string, unknown][] = [
    ['9007199254740993', 9007199254740993n],
    ['1.50', 1.5],
    ['12345678901234567890.12', '12345678901234567890.12'],
    ['[0.1, 16777216, 1.0000001]::FLOAT[]', [0.1, 16777216, 1.0000001]],
    [`TIMESTAMPTZ '2026-03-01 19:00:00.123456+01'`, '2026-03-01T18:00:00.123456Z'],
    [`{a: [TIMESTAMP '2026-03-01']}`, { a: ['2026-03-01T00:00:00.000Z'] }],
    [`'infinity'::TIMESTAMP`, 'infinity'],
    [`DATE '2026-03-01'`, '2026-03-01'],
    [`INTERVAL 90 MINUTE`, '01:30:00'],
    [String.raw`'a\xFF'::BLOB`, String.raw`a\xFF`],
    [`MAP {1: 0.1::FLOAT}`, { 1: 0.1 }],
    ['NULL', null],
  ];
  const [row] = await query(folder, `SELECT ${cases.map(([sql]) => `${sql} AS a`).join()}`);
  expect(Object.values(row)).toEqual(cases.map(([, value]) => value));
});

it('reports a failure late in a long answer', async () => {
  const late = `SELECT if(i = 400000, error('too late'), i) FROM range(500000) AS t(i)`;
  await expect(query(folder, late)).rejects.toThrow('too late');
});

it('takes several statements, changes nothing and downloads nothing', async () => {
  const statements = `SET VARIABLE a = 2; SELECT getvariable('a') AS a`;
  expect(await query(folder, statements)).toEqual([{ a: 2 }]);
  await expect(query(folder, 'DELETE FROM sources')).rejects.toThrow(/base table/);
  expect(
    await query(folder, `SELECT current_setting('autoinstall_known_extensions') AS a`),
  ).toEqual([{ a: false }]);
});

it('exports and copies the database with its rows', async () => {
  const [exported, copy] = ['exported', 'copy.duckdb'].map((name) => join(scratchFolder(), name));
  await query(folder, `export database '${exported}' (FORMAT parquet)`);
  expect(await plainQuery(`IMPORT DATABASE '${exported}'; ${census('sources')}`)).toEqual(whole(3));
  await query(folder, `ATTACH '${copy}' AS copy; COPY FROM DATABASE memory TO copy`);
  expect(await plainQuery(`ATTACH '${copy}'; ${census('copy.sources')}`)).toEqual(whole(3));
});

it('says when there is no history', async () => {
  for (const path of [scratchFolder(), join(folder, 'absent')]) {
    await expect(query(path, 'SELECT 1')).rejects.toThrow(`There is no history in ${path}`);
  }
});

it('does not keep an archive from starting', async () => {
  const reader = await HistoryReader.open(folder);
  const writer = await startWriter(folder, 1);
  expect(await writer.store({ scores: scores(1, 3) })).toMatchObject({ sources: 0 });
  reader.close();
});

it('is waited for, in the moment that it holds the database', async () => {
  const holding = `
    const { DuckDBInstance } = require('@duckdb/node-api');
    DuckDBInstance.create(process.argv[1], { access_mode: 'READ_ONLY' }).then((instance) => {
      process.stdin.resume().on('end', () => instance.closeSync());
      console.log('held');
    });`;
  const holder = spawn(process.execPath, ['-e', holding, databasePath(folder)]);
  await once(holder.stdout, 'data');
  const opening = openHistory(folder);
  const early = await Promise.race([opening, sleep(300, 'still waiting')]).finally(() =>
    holder.stdin.end(),
  );
  expect(early).toBe('still waiting');
  expect((await opening).sources.lastSeq()).toBe(3);
});
