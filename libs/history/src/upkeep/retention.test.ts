import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { databasePath } from '../database/file.js';
import { openHistory } from '../testing/open-history.js';
import { query } from '../testing/read.js';
import { alert, range, reject, score, scores, START } from '../testing/records.js';

const timeOf = (n: number) => new Date(START + n * 1000);

it('drops old pixels, then old rows, and keeps what alerted or was reviewed', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder);
  await history.store({
    scores: [score(1, { alert: true }), ...scores(2, 8)],
    alerts: [alert(1)],
    rejects: [reject(1), reject(8)],
  });
  await history.labels.set('observation-2', { label: 'ordinary', note: '' });
  await history.labels.set('observation-3', { label: null, note: 'look again' });
  const withPixels = async () => {
    const kept = await Promise.all(range(1, 8).map((n) => history.pixels.of(`observation-${n}`)));
    return range(1, 8).filter((n) => kept[n - 1]);
  };

  expect(await history.retention.prune({})).toEqual({ sources: 0, pixels: 0, rejects: 0 });
  const cutoffs = { rows: timeOf(6), pixels: timeOf(8) };
  expect(await history.retention.prune(cutoffs)).toEqual({ sources: 2, pixels: 4, rejects: 1 });
  expect(await history.retention.prune(cutoffs)).toEqual({ sources: 0, pixels: 0, rejects: 0 });

  expect(await withPixels()).toEqual([1, 2, 3, 8]);
  expect(history.sources.count()).toBe(6);
  const left = `SELECT (SELECT list(seq::INT ORDER BY seq) FROM sources) AS sources,
    (SELECT list(reject_id) FROM rejects) AS rejects, (SELECT list(id) FROM alerts) AS alerts`;
  expect(await query(folder, left)).toEqual([
    { sources: [1, 2, 3, 6, 7, 8], rejects: ['reject-8'], alerts: ['source-1'] },
  ]);

  await history.labels.set('observation-2', null);
  expect(await history.retention.prune(cutoffs)).toMatchObject({ sources: 1, pixels: 1 });
});

it('levels off on disk under a steady stream, though every batch has a source to keep', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder);
  const [perRound, rounds] = [200, 14];
  const sizes = [];
  for (let last = perRound; last <= rounds * perRound; last += perRound) {
    const fields = (n: number) => ({ alert: n % 100 === 0, pixels: randomBytes(20_000) });
    await history.store({
      scores: range(last - perRound + 1, last).map((n) => score(n, fields(n))),
    });
    await history.retention.prune({ rows: timeOf(last - perRound) });
    // A backup takes a checkpoint, as 32 MB of new rows would.
    await history.backups.take(() => Promise.resolve());
    sizes.push(statSync(databasePath(folder)).size);
  }
  const writtenInSecondHalf = (rounds / 2) * perRound * 20_000;
  const growth = Math.max(...sizes) - Math.max(...sizes.slice(0, rounds / 2));
  expect(growth).toBeLessThan(0.2 * writtenInSecondHalf);
});
