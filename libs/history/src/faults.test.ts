import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Random } from '#detector';
import { scratchFolder } from '../../../test/support/scratch.js';
import { History } from './history.js';
import { openHistory } from './testing/open-history.js';
import { census, filesOf, PATIENTLY, plainQuery, query, whole } from './testing/read.js';
import { alert, score, scores } from './testing/records.js';
import { startWriter } from './testing/writer-process.js';

const BATCH = 50;
const SMALL_DISK_BYTES = 120e6;
const NEVER_MS = 3_600_000;

/** The large image brings a checkpoint every few batches. */
const batchAfter = (last: number, imageBytes: number) => ({
  scores: scores(last + 1, last + BATCH),
  alerts: [alert(last + 1, { image: randomBytes(imageBytes) })],
});

it('keeps all that it acknowledged, once, through kills at random moments', async () => {
  const folder = scratchFolder();
  const random = new Random(1);
  let acknowledged = 0;
  for (let round = 0; round < 4; round++) {
    const writer = await startWriter(folder, 1);
    const killed = sleep(random.uniform(50, 700)).then(writer.kill);
    await expect(async () => {
      for (; ; acknowledged += BATCH) await writer.store(batchAfter(acknowledged, 3e6));
    }).rejects.toThrow('The writer ended');
    await killed;

    const stored = await query(folder, census('sources'));
    expect([whole(acknowledged), whole(acknowledged + BATCH)]).toContainEqual(stored);
    expect(await query(folder, census('alerts'))).toEqual(whole(Number(stored[0].count) / BATCH));
    const published = await plainQuery(census(filesOf(folder, 'sources')));
    expect(published).toEqual(whole(published[0].count));
  }

  const history = await openHistory(folder);
  await history.store(batchAfter(acknowledged, 1));
  await history.close();
  expect(await plainQuery(census(filesOf(folder, 'sources')))).toEqual(whole(acknowledged + BATCH));
});

it('lets `query` see what a crash left unpublished', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder);
  await history.store({ scores: scores(1, 5) });
  await history.close();
  const writer = await startWriter(folder, NEVER_MS);
  await writer.store({ scores: scores(6, 8) });
  expect(await query(folder, census('sources'))).toEqual(whole(5));
  await writer.kill();
  expect(await query(folder, census('sources'))).toEqual(whole(8));
});

it('refuses a second process by naming the first', async () => {
  const folder = scratchFolder();
  const writer = await startWriter(folder, NEVER_MS);
  await expect(History.open(folder)).rejects.toThrow(
    `in use by another process (PID ${writer.pid})`,
  );
  expect(await writer.store({ scores: [score(1)] })).toMatchObject({ sources: 1 });
});

/** Mounts a small disk on the folder that only the command and its children see. */
const onSmallDisk = (folder: string) => [
  ...['unshare', '--map-root-user', '--mount', 'sh', '-c'],
  ...[`mount -t tmpfs -o size=${SMALL_DISK_BYTES} tmpfs "$0" && exec "$@"`, folder],
];
const [unshare, ...trial] = onSmallDisk(scratchFolder());
const canMount = spawnSync(unshare, [...trial, 'true']).status === 0;

// A checkpoint comes after 32 MB of log, and needs as much again.
it.runIf(canMount).each([
  ['the log', 10e6],
  ['a checkpoint', 45e6],
])('says when the disk has no room for %s, and recovers by itself', async (_what, freeBytes) => {
  const folder = scratchFolder();
  const writer = await startWriter(folder, 20, onSmallDisk(folder));
  const seenFromHere = `/proc/${writer.pid}/root${folder}`;
  writeFileSync(`${seenFromHere}/ballast`, Buffer.alloc(SMALL_DISK_BYTES - freeBytes));

  let acknowledged = 0;
  await expect(async () => {
    for (; ; acknowledged += BATCH) await writer.store(batchAfter(acknowledged, 3e6));
  }).rejects.toThrow(/Cannot write to .*No space left on device/);
  expect(writer.problems.problem).toMatch(/^Cannot write/);

  rmSync(`${seenFromHere}/ballast`);
  await expect.poll(() => writer.problems.problem, PATIENTLY).toBeUndefined();
  await writer.store(batchAfter(acknowledged, 1));
  await expect.poll(() => writer.problems.publishProblem, PATIENTLY).toBeUndefined();
  expect(readFileSync('/proc/locks', 'utf8')).toContain(`WRITE ${writer.pid} `);

  const copy = scratchFolder();
  execFileSync('sh', ['-c', 'cp "$0"/history.duckdb* "$1"', seenFromHere, copy]);
  expect(await query(copy, census('sources'))).toEqual(whole(acknowledged + BATCH));
});
