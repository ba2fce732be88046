import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { History } from '#history';
import { encodeAlert, encodeCutout } from '#messages';
import { Transport } from '#transport';
import { alert, reject } from '../libs/history/src/testing/records.js';
import { otherAdmin } from '../libs/transport/src/testing/helpers.js';
import { parseLines, runCli, startCli } from './support/cli.js';
import { writeCutouts } from './support/cutout-files.js';
import { getJson, simulatedCutouts, upload } from './support/cutouts.js';
import { startHttpServer } from './support/http-server.js';
import { stablePort, uniquePrefix } from './support/kafka.js';
import { isReady, PATIENTLY, spawnMonitorForTest, startMonitor } from './support/monitor.js';
import { describeWith } from './support/needs.js';
import { scratchFolder } from './support/scratch.js';
import { sharedBrokers } from './support/shared-kafka.js';

type Monitor = Awaited<ReturnType<typeof startMonitor>>;

async function rowsOf(...args: string[]) {
  const { code, stdout, stderr } = await runCli([...args, '--format', 'jsonl']);
  expect(code, stderr).toBe(0);
  return parseLines(stdout);
}

function follow(...args: string[]) {
  const { child, output } = startCli(['alerts', '--follow', '--format', 'jsonl', ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const wholeLines = () => output.stdout.slice(0, output.stdout.lastIndexOf('\n') + 1);
  return () => parseLines(wholeLines()).map(({ id }) => id);
}

it.each([
  [['alerts'], 'give either --url or --brokers'],
  [['alerts', '--url', 'ftp://localhost'], '--url: expected an address'],
  [['alerts', '--url', 'localhost', '--cone', '10,91,1'], '--cone (dec)'],
  [['alerts', '--url', 'localhost', '--since', '2026-02-30'], '--since'],
  [['alerts', '--url', 'localhost', '--until', '2026-02-30'], '--until'],
  [['rejects', 'resend', '--url', 'localhost'], 'name the rejects'],
])('refuses %j', async (args, message) => {
  expect(await runCli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

it('follows alerts across a restart of the monitor, each once', async () => {
  const settings = { data: scratchFolder(), port: await stablePort() };
  const first = await startMonitor(settings);
  await first.app.get(History).store({ alerts: [alert(1)] });
  const ids = follow('--url', first.url);
  await expect.poll(ids, PATIENTLY).toEqual(['source-1']);
  await first.close();

  const second = await startMonitor(settings);
  onTestFinished(() => second.close());
  await second.app.get(History).store({ alerts: [alert(2), alert(3)] });
  await expect.poll(ids, PATIENTLY).toEqual(['source-1', 'source-2', 'source-3']);
});

it('follows alerts until a time to come, and then ends', async () => {
  const monitor = await startMonitor();
  onTestFinished(() => monitor.close());
  const until = new Date(Date.now() + 2000);
  const following = rowsOf('alerts', '--url', monitor.url, '-f', '--until', until.toISOString());
  const alerts = [alert(1, { scoredAt: new Date() }), alert(2, { scoredAt: until })];
  await monitor.app.get(History).store({ alerts });
  expect(await following).toMatchObject([{ id: 'source-1' }]);
  expect(Date.now()).toBeGreaterThan(until.getTime());
});

it('logs a failing webhook by name, and nothing of its secrets or its answer', async () => {
  const { url } = await startHttpServer((response, count) =>
    count === 1 ? response.writeHead(404).end('no /hush-path') : response.destroy(),
  );
  const file = join(scratchFolder(), 'webhooks.yaml');
  const secretUrl = `${url.replace('//', '//user:hush-password@')}/hush-path`;
  writeFileSync(
    file,
    `webhooks: [{name: pager, url: "${secretUrl}", secret: hush-hush-hush-hush}]`,
  );
  const args = ['--data', scratchFolder(), '--webhooks', file, '--log-level', 'debug'];
  const monitor = await spawnMonitorForTest([...args, '--alert-rate', '0.99']);
  for (const ring of simulatedCutouts(2, { mix: { ring: 1 } })) await upload(monitor.url, ring);

  const log = () => monitor.output.stderr;
  await expect.poll(log, PATIENTLY).toMatch(/"pager","cause":"HTTP 404"[^]*"cause":"ECONNRESET"/);
  expect(await monitor.stop()).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('hush'),
  });
});

describe('on an embedded monitor', () => {
  let monitor: Monitor;
  let route: string[];
  beforeAll(async () => {
    monitor = await startMonitor();
    route = ['--url', monitor.url];
  });
  afterAll(() => monitor.close());

  it('lists rejects and sends them again', async () => {
    const [{ id, fits }] = simulatedCutouts(1);
    const payload = encodeCutout({
      id,
      ra: null,
      dec: null,
      observedAt: null,
      image: fits,
      metadata: {},
    });
    const rejects = [reject(1, { id, cause: 'timeout', payload }), reject(2, { payload: null })];
    await monitor.app.get(History).store({ rejects });

    const named = await runCli(['rejects', 'resend', 'reject-2', 'no/such', ...route]);
    expect(named.stderr).toMatch(/reject-2: .* holds no cutout/);
    expect(named.stderr).toMatch(/no\/such: .* No such reject/);
    expect(named.code).toBe(1);

    const all = await runCli(['rejects', 'resend', '--all', ...route]);
    expect(all).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/1 left out.*\n1 sent again/),
    });
    expect((await getJson(`${monitor.url}/api/sources`)).items).toMatchObject([{ id }]);
    expect(await rowsOf('rejects', 'list', '--cause', 'timeout', ...route)).toMatchObject([
      { rejectId: 'reject-1', id, offset: '9007199254740993', resentAt: expect.any(String) },
    ]);
  });

  it('lists, pins, resumes and refreshes the model', async () => {
    const [{ id, status }] = await rowsOf('model', 'list', ...route);
    expect(status).toBe('active');
    expect(await rowsOf('model', 'activate', id, ...route)).toEqual([{ model: id, pinned: true }]);
    expect(await rowsOf('model', 'resume', ...route)).toEqual([{ model: id, pinned: false }]);

    const unknown = await runCli(['model', 'activate', 'absent', ...route]);
    expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining('No model absent') });
    const tooEarly = await runCli(['model', 'refresh', '--format', 'jsonl'], {
      ODDLOBE_URL: monitor.url,
    });
    expect(parseLines(tooEarly.stdout)).toMatchObject([{ accepted: false }]);
    expect(tooEarly.code).toBe(1);
  });
});

describeWith(['kafka'], 'on Kafka', () => {
  it('submits, and prints the same alerts as over HTTP', async () => {
    const [brokers, topicPrefix] = [(await sharedBrokers()).join(), uniquePrefix()];
    const monitor = await startMonitor({ brokers, topicPrefix, partitions: 2, alertRate: 0.5 });
    onTestFinished(() => monitor.close());
    await expect.poll(() => isReady(monitor.url), PATIENTLY).toBe(true);
    const kafka = ['--brokers', brokers, '--topic-prefix', topicPrefix];
    const followed = follow(...kafka);

    const folder = writeCutouts(20, { mix: { ring: 1, frii: 1 } });
    // The flag wins over the other route's variable.
    expect(await runCli(['submit', folder, ...kafka], { ODDLOBE_URL: 'unused' })).toMatchObject({
      code: 0,
    });
    const list = (path: string) => getJson(`${monitor.url}/api/${path}`);
    await expect.poll(async () => (await list('sources')).total, PATIENTLY).toBe(20);

    const old = alert(1, {
      ra: 359.99,
      dec: 0,
      rarity: 1,
      observedAt: new Date(0),
      scoredAt: new Date(0),
      matches: [{ catalogue: 'known', name: 'J0000', separationArcsec: 1 }],
    });
    const values = [encodeAlert(old), Buffer.from('hello'), encodeAlert(old)];
    await monitor.app
      .get(Transport)
      .publish(values.map((value) => ({ topic: 'alerts', key: null, value })));
    const count = (await list('sources?alert=true')).total + 1;
    await expect.poll(async () => (await list('alerts')).total, PATIENTLY).toBe(count);
    await expect.poll(() => followed().length, PATIENTLY).toBe(count);
    expect(count).toBeGreaterThan(3);

    const byId = (rows: { id: string }[]) => rows.toSorted((a, b) => a.id.localeCompare(b.id));
    for (const [filter, expected] of [
      [[], count],
      [['--since', '1h'], count - 1],
      [['--until', '1h'], 1],
      [['--unmatched'], count - 1],
      [['--follow', '--until', new Date().toISOString()], count],
      [['--cone', '0,0,0.1', '--min-rarity', '1'], 1],
    ] as const) {
      const overHttp = await rowsOf('alerts', '--url', monitor.url, ...filter);
      expect(overHttp).toHaveLength(expected);
      expect(byId(await rowsOf('alerts', ...kafka, ...filter))).toEqual(byId(overHttp));
    }
  }, 240_000);

  it('names the topic that a mistyped prefix lacks, and creates nothing', async () => {
    const [brokers, topicPrefix] = [await sharedBrokers(), uniquePrefix()];
    const kafka = ['--brokers', brokers.join(), '--topic-prefix', topicPrefix];
    expect(await runCli(['alerts', '--follow', ...kafka])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`topic ${topicPrefix}alerts does not exist`),
    });
    expect((await (await otherAdmin(brokers)).listTopics()).join()).not.toContain(topicPrefix);
  });
});
