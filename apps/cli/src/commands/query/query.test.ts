import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { History } from '#history';
import { plainQuery } from '../../../../../libs/history/src/testing/read.js';
import { score } from '../../../../../libs/history/src/testing/records.js';
import { parseLines, runCli, startCli } from '../../../../../test/support/cli.js';
import { describeWith } from '../../../../../test/support/needs.js';
import { askPython } from '../../../../../test/support/python.js';
import { scratchFolder } from '../../../../../test/support/scratch.js';

const data = scratchFolder();
const first = await History.open(data);
await first.store({ scores: [score(1, { id: '=HYPERLINK("x")', dec: -10 }), score(2)] });
await first.close();
const running = await History.open(data);
afterAll(() => running.close());

const query = (...args: string[]) => runCli(['query', '--data', data, ...args]);

it('prints JSON Lines, with times in UTC wherever it runs', async () => {
  const sql = `SELECT id, scored_at, hour(scored_at) AS hour, 9007199254740993 AS big, descriptor, metadata
    FROM sources WHERE seq = 2`;
  const env = { ODDLOBE_DATA: data, TZ: 'Asia/Tokyo' };
  const { child, ended } = startCli(['query', '-', '--format', 'jsonl'], env);
  child.stdin.end(sql);
  expect(parseLines((await ended).stdout)).toEqual([
    {
      id: 'source-2',
      scored_at: '2026-03-01T18:00:02.000Z',
      hour: 18,
      big: '9007199254740993',
      descriptor: [2, 0.5, 0.25],
      metadata: { field: 'P205+55' },
    },
  ]);
});

it('exports CSV in which a formula stays text and a negative number stays a number', async () => {
  const file = join(scratchFolder(), 'out.csv');
  expect(await query('SELECT id, dec FROM sources', '--out', file)).toMatchObject({ code: 0 });
  expect(readFileSync(file, 'utf8')).toBe(`id,dec\n"'=HYPERLINK(""x"")",-10\nsource-2,10\n`);
});

it('exports Parquet with the values untouched', async () => {
  const file = join(scratchFolder(), 'out.parquet');
  await query("SELECT id FROM sources WHERE id <> 'a'; -- all of them", '--out', file);
  expect(await plainQuery(`FROM '${file}'`)).toEqual([
    { id: '=HYPERLINK("x")' },
    { id: 'source-2' },
  ]);
  expect(await query('FROM sources', '--format', 'parquet')).toMatchObject({ code: 2 });
});

it('names the fault in a query, and leaves an earlier export alone', async () => {
  const file = join(scratchFolder(), 'out.csv');
  writeFileSync(file, 'earlier');
  const { code, stderr } = await query('SELECT rareness FROM sources', '--out', file);
  expect([code, readFileSync(file, 'utf8')]).toEqual([1, 'earlier']);
  expect(stderr).toContain('"rareness" not found');
});

it('says so when an unknown extension gets plain text', async () => {
  const file = join(scratchFolder(), 'out.xlsx');
  const { stderr } = await query('SELECT 1 AS one', '--out', file);
  expect(stderr).toContain(`Writing ${file} as plain text`);
  expect(readFileSync(file, 'utf8')).toBe('one\n1\n');
});

describeWith(['python'], 'astropy', () => {
  it('reads whole rows as FITS and as VOTable', async () => {
    const files = ['out.FITS', 'out.vot'].map((name) => join(scratchFolder(), name));
    const sql = 'SELECT *, 1.5 AS gap_arcsec FROM sources ORDER BY seq';
    await Promise.all(files.map((file) => query(sql, '--out', file)));
    const read = askPython(
      `
from astropy.table import Table
answer = [[table['id'][0], str(table['dec'].quantity[0]), str(table['gap_arcsec'].quantity[0]),
           table['descriptor'][1].tolist(), json.loads(table['metadata'][1]), int(table['seq'][1])]
          for table in map(Table.read, given)]`,
      files,
    );
    const row = [
      '=HYPERLINK("x")',
      '-10.0 deg',
      '1.5 arcsec',
      [2, 0.5, 0.25],
      { field: 'P205+55' },
      2,
    ];
    expect(read).toEqual([row, row]);
  });
});
