import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { parseLines, runCli, startCli } from './support/cli.js';
import { getJson } from './support/cutouts.js';
import { uniquePrefix } from './support/kafka.js';
import { sharedBrokers } from './support/shared-kafka.js';
import { PATIENTLY, spawnMonitorForTest } from './support/monitor.js';
import { describeWith, realData } from './support/needs.js';
import { scratchFolder } from './support/scratch.js';

const CUTOUTS = 1419;
const REFRESH_AFTER_ALL = ['--refresh-interval', '1', '--refresh-min-sources', `${CUTOUTS}`];
const folders = ['train', 'valid', 'test'].map((split) => realData('data', 'first-fits', split));

async function rowsOf(args: string[]) {
  const { code, stdout, stderr } = await runCli([...args, '--format', 'jsonl']);
  expect(code, stderr).toBe(0);
  return parseLines(stdout);
}

const byId = (rows: Record<string, unknown>[]) =>
  rows
    .map(({ id, status, score, rarity, alert }) => ({ id, status, score, rarity, alert }))
    .sort((a, b) => String(a.id).localeCompare(String(b.id)));

/** Feeds the survey to a running monitor that `route` leads to, and checks all that comes of it. */
async function checkSurvey(
  expected: ReturnType<typeof byId>,
  monitor: { url: string; data: string; route: string[] },
) {
  const { url, data, route } = monitor;
  const status = () => getJson(`${url}/api/status`);
  const query = (sql: string) => rowsOf(['query', sql, '--data', data]);
  const submit = async (...paths: string[]) => {
    const { code, stderr } = await runCli(['submit', ...paths, ...route]);
    expect(code, stderr).toBe(0);
  };
  const firstModel = (await status()).model;
  const subscriber = startCli([
    'alerts',
    ...route,
    '--follow',
    '--since',
    '2000-01-01',
    '--format',
    'jsonl',
  ]);
  onTestFinished(() => void subscriber.child.kill());

  await submit(...folders);
  await vi.waitUntil(async () => (await status()).sources === CUTOUTS, PATIENTLY);
  await vi.waitFor(
    async () => expect(await query('SELECT id FROM sources')).toHaveLength(CUTOUTS),
    PATIENTLY,
  );
  expect(byId(await query('SELECT id, status, score, rarity, alert FROM sources'))).toEqual(
    expected,
  );

  const alerting = expected.filter(({ alert }) => alert).map(({ id }) => id);
  const received = () => parseLines(subscriber.output.stdout).map(({ id }) => id);
  expect(alerting.length).toBeGreaterThan(0);
  await vi.waitFor(() => expect(received().sort()).toEqual(alerting.sort()), PATIENTLY);

  await vi.waitUntil(async () => (await status()).model !== firstModel, PATIENTLY);
  const { model } = await status();
  // A scorer hears of the new model a moment after the archive has published it.
  await vi.waitFor(async () => {
    const later = join(scratchFolder(), `later-${Date.now()}.fits.gz`);
    cpSync(realData('data/first-fits/test/FRI/023.5533-01.1248.fits.gz'), later);
    await submit(later);
    expect((await getJson(`${url}/api/sources?order=newest&limit=1`)).items[0].model).toBe(model);
  }, PATIENTLY);
}

describeWith(['data'], 'all the real cutouts', () => {
  let expected: ReturnType<typeof byId>;
  beforeAll(async () => {
    expected = byId(await rowsOf(['score', ...folders]));
    expect(expected).toHaveLength(CUTOUTS);
  });

  it('go through the embedded monitor', { timeout: 300_000 }, async () => {
    const data = scratchFolder();
    const { url } = await spawnMonitorForTest(['--data', data, ...REFRESH_AFTER_ALL]);
    await checkSurvey(expected, { url, data, route: ['--url', url] });
  });

  describeWith(['kafka'], 'on Kafka', () => {
    it('go through two scorers and an archive', { timeout: 300_000 }, async () => {
      const data = scratchFolder();
      const route = ['--brokers', (await sharedBrokers()).join(), '--topic-prefix', uniquePrefix()];
      const [{ url }] = await Promise.all([
        spawnMonitorForTest(['--role', 'archive', '--data', data, ...route, ...REFRESH_AFTER_ALL]),
        spawnMonitorForTest(['--role', 'scorer', ...route]),
        spawnMonitorForTest(['--role', 'scorer', ...route]),
      ]);
      await checkSurvey(expected, { url, data, route });
    });
  });
});
