import { setTimeout as sleep } from 'node:timers/promises';
import request from 'supertest';
import { expect, it, vi } from 'vitest';
import { query } from '../libs/history/src/testing/read.js';
import { parseLines, runCli } from './support/cli.js';
import { getJson, simulatedCutouts, upload, uploadAll } from './support/cutouts.js';
import { PATIENTLY, spawnMonitorForTest, startMonitor } from './support/monitor.js';
import { scratchFolder } from './support/scratch.js';
import { copyOfFixture } from './support/stored-history.js';

const WHILE_TRAINING = { ...PATIENTLY, timeout: 400_000 };
const cutouts = simulatedCutouts(300);
const statusOf = (url: string) => getJson(`${url}/api/status`);
const settled = (url: string) =>
  vi.waitUntil(async () => {
    const { retraining, redescribing } = await statusOf(url);
    return !retraining && !redescribing;
  }, PATIENTLY);

/** Sends cutouts one by one, each until it is accepted, to wherever the monitor is now. */
function stream(urlNow: () => string) {
  const accepted: string[] = [];
  let isStopped = false;
  const sending = (async () => {
    for (; !isStopped; await sleep(200)) {
      const cutout = {
        id: `live-${accepted.length}`,
        fits: cutouts[accepted.length % cutouts.length].fits,
      };
      const response = await upload(urlNow(), cutout).catch(() => undefined);
      if (response?.status === 202) accepted.push(cutout.id);
    }
  })();
  return { accepted, stop: () => ((isStopped = true), sending) };
}

it('retrains on a history of 0.1.0 through two kills, backs it up live, and rolls back', async () => {
  const data = copyOfFixture(1);
  const released = await query(data, 'SELECT id, bank, model, score FROM sources ORDER BY seq');
  const releasedAlerts = await query(data, 'SELECT alert_id, score, model FROM alerts');
  let monitor = await spawnMonitorForTest(['--data', data]);
  const killAndRestart = async () => {
    await monitor.stop('SIGKILL');
    monitor = await spawnMonitorForTest(['--data', data]);
  };
  const oldModel = (await statusOf(monitor.url)).model;
  expect(oldModel).toBe(released[0].model);
  await uploadAll(monitor.url, cutouts);
  const { observationId } = await (await upload(monitor.url, cutouts[0])).json();
  await request(monitor.url)
    .put(`/api/sources/${observationId}/label`)
    .send({ label: 'ordinary', note: 'new' })
    .expect(200);

  await request(monitor.url).post('/api/models/retrain').expect(202);
  await request(monitor.url).post('/api/models/retrain').expect(409);
  const live = stream(() => monitor.url);
  await killAndRestart();
  const retraining = `${monitor.url}/api/models/retrain`;
  const result = await vi.waitUntil(async () => (await getJson(retraining)).result, WHILE_TRAINING);
  expect(result, result.reason).toMatchObject({ accepted: true });
  await killAndRestart();
  await settled(monitor.url);

  const copy = scratchFolder();
  const acceptedBefore = [...live.accepted];
  const backup = await runCli(['backup', '--url', monitor.url, '--out', copy, '--format', 'jsonl']);
  expect(backup.code, backup.stderr).toBe(0);
  await live.stop();
  await settled(monitor.url);
  expect((await statusOf(monitor.url)).model).toBe(result.model);
  await monitor.stop();

  const rows = await query(data, 'FROM sources ORDER BY seq');
  const ids = rows.map(({ id }) => id);
  expect(new Set(ids).size).toBe(ids.length);
  expect(ids).toEqual(expect.arrayContaining([...cutouts.map(({ id }) => id), ...live.accepted]));
  expect(new Set(rows.map(({ model }) => model))).toEqual(new Set([result.model]));
  expect(rows.slice(0, 6).map((row) => [row.id, row.described_from, row.status])).toEqual([
    ['fri', 'cleaned', 'scored'],
    ['frii', 'cleaned', 'scored'],
    ['x-shaped', 'image', 'scored'],
    ['ring', 'cleaned', 'scored'],
    ['noise', null, 'empty'],
    [expect.anything(), 'pixels', expect.anything()],
  ]);
  const ofStored = `SELECT alert_id, score, model FROM alerts WHERE id NOT LIKE 'live-%'`;
  const alerts = await query(data, `${ofStored} ORDER BY seq`);
  expect(alerts[0]).toEqual(releasedAlerts[0]);
  expect(new Set(alerts.map(({ model }) => model))).toEqual(new Set([oldModel]));

  const copied = await query(copy, 'FROM sources ORDER BY seq');
  expect(copied).toEqual(rows.slice(0, parseLines(backup.stdout)[0].sources));
  expect(copied.map(({ id }) => id)).toEqual(expect.arrayContaining(acceptedBefore));
  const labels = 'SELECT observation_id, label, note FROM labels ORDER BY note';
  expect(await query(copy, labels)).toEqual(await query(data, labels));
  expect(await query(copy, labels)).toMatchObject([{ note: 'a ring' }, { note: 'new' }]);

  const restored = await startMonitor({ data: copy });
  try {
    await request(restored.url).post(`/api/models/${oldModel}/activate`).expect(200);
    await settled(restored.url);
  } finally {
    await restored.close();
  }
  const rolledBack = await query(copy, 'SELECT id, bank, model, score FROM sources ORDER BY seq');
  expect(new Set(rolledBack.map(({ bank }) => bank))).toEqual(new Set([released[0].bank]));
  for (const [i, { score }] of released.entries()) {
    expect(rolledBack[i].score).toEqual(score === null ? null : expect.closeTo(score as number, 1));
  }
}, 600_000);
