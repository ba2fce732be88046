import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runCli } from '../../../../test/support/cli.js';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { Database } from '../database/database.js';
import { databasePath } from '../database/file.js';
import { sql } from '../database/sql.js';
import { Problem } from '../problem.js';
import { State } from '../state.js';
import { openHistory } from '../testing/open-history.js';
import { query } from '../testing/read.js';
import { range, score, scores } from '../testing/records.js';
import { Backups, saveBackup, TooBusyToCopyError } from './backup.js';

it('copies one moment, whatever is stored, labelled or deleted while it is read', async () => {
  const history = await openHistory();
  await history.store({ scores: scores(1, 3) });
  await history.labels.set('observation-2', { label: 'interesting', note: 'wings' });

  const copy = scratchFolder();
  await history.backups.take(async ({ chunks }) => {
    // More than a checkpoint would wait for.
    const large = range(4, 50).map((n) => score(n, { pixels: randomBytes(1e6) }));
    await history.store({ scores: large });
    await history.revisions.deleteSource('source-2');
    await expect(history.backups.take(() => Promise.resolve())).rejects.toThrow('under way');
    expect(await saveBackup(copy, () => Promise.resolve(chunks))).toMatchObject({
      sources: 3,
      labels: 1,
    });
  });

  expect(await query(copy, 'SELECT id, note FROM labels')).toEqual([
    { id: 'source-2', note: 'wings' },
  ]);
  expect((await (await openHistory(copy)).pixels.of('observation-2'))?.width).toBe(4);
  expect(history.sources.count()).toBe(49);
});

it('asks for patience while a long query needs old rows, and takes that for no fault', async () => {
  const problem = new Problem();
  const database = await Database.open(databasePath(scratchFolder()), problem);
  const [backups, state] = [new Backups(database), new State(database)];
  const take = () => backups.take(() => Promise.resolve());
  await state.set('place', 1);
  await database.read((session) =>
    session.transaction(async () => {
      await session.run(sql`FROM state`);
      await state.set('place', 2);
      await expect(take()).rejects.toThrow(TooBusyToCopyError);
    }),
  );
  expect(problem.message).toBeUndefined();
  await take();
  await database.close();
  await backups.close();
});

it('keeps its hold on the file after a backup', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder);
  await history.backups.take(async ({ chunks }) => {
    await saveBackup(scratchFolder(), () => Promise.resolve(chunks));
  });
  const second = await runCli(['serve', '--data', folder, '--port', '0', '--workers', '1']);
  expect(second.stderr).toContain('is in use by another process');
});

it('leaves nothing of a copy that breaks off or is no history, and overwrites none', async () => {
  const folder = scratchFolder();
  async function* hello(isCutShort: boolean) {
    yield await Promise.resolve(Buffer.from('hello'));
    if (isCutShort) throw new Error('aborted');
  }
  const save = (isCutShort: boolean) =>
    saveBackup(folder, () => Promise.resolve(hello(isCutShort)));
  await expect(save(true)).rejects.toThrow('aborted');
  await expect(save(false)).rejects.toThrow('does not open as a history');
  expect(readdirSync(folder)).toEqual([]);

  await (await openHistory(folder)).close();
  await expect(save(false)).rejects.toThrow('holds a history already');
});
