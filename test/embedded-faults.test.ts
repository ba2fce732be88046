import { execFileSync } from 'node:child_process';
import { describe, expect, it, vi } from 'vitest';
import { History } from '#history';
import { parseLines, runCli } from './support/cli.js';
import { getJson, simulatedCutouts, upload, uploadAll } from './support/cutouts.js';
import { isReady, PATIENTLY, spawnMonitorForTest } from './support/monitor.js';
import { describeWith } from './support/needs.js';
import { scratchFolder } from './support/scratch.js';

const cutouts = simulatedCutouts(600);

/** Keeps uploads in flight until the monitor goes, and notes those that it acknowledged. */
function keepUploading(url: string) {
  const acknowledged: string[] = [];
  const queue = cutouts.values();
  const sender = async () => {
    for (const cutout of queue) {
      const response = await upload(url, cutout);
      if (!response.ok) return;
      acknowledged.push((await response.json()).observationId);
    }
  };
  return { acknowledged, ended: Promise.allSettled(Array.from({ length: 32 }, sender)) };
}

async function storedAmong(data: string, observationIds: string[]) {
  const history = await History.open(data);
  const found = await Promise.all(observationIds.map((id) => history.sources.has(id)));
  const total = history.sources.lastSeq();
  await history.close();
  return { found: found.filter(Boolean).length, total };
}

describe('the embedded monitor as a process', () => {
  it.each(['SIGKILL', 'SIGTERM'] as const)(
    'loses nothing that it acknowledged on %s',
    async (signal) => {
      const data = scratchFolder();
      const monitor = await spawnMonitorForTest(['--data', data]);
      const { acknowledged, ended } = keepUploading(monitor.url);
      await vi.waitUntil(() => acknowledged.length >= 100, { ...PATIENTLY, interval: 5 });
      const { code, stderr } = await monitor.stop(signal);
      await ended;

      const { found, total } = await storedAmong(data, acknowledged);
      expect(acknowledged.length).toBeLessThan(cutouts.length);
      expect(found).toBe(acknowledged.length);
      if (signal === 'SIGKILL') return;
      expect({ code, total }).toEqual({ code: 0, total: acknowledged.length });
      expect(parseLines(stderr).at(-1)).toMatchObject({ level: 'info', msg: 'stopped' });
    },
  );

  it('rejects a message that kills or hangs a worker, and scores the rest', async () => {
    const env = {
      NODE_OPTIONS: `--import ${new URL('support/sabotage-worker.mjs', import.meta.url)}`,
    };
    const { url } = await spawnMonitorForTest(
      ['--data', scratchFolder(), '--cutout-timeout', '5'],
      { env },
    );
    const poisons = ['kill', 'hang'].map((id) => ({ id, fits: cutouts[0].fits }));
    await uploadAll(url, [...cutouts.slice(0, 5), ...poisons, ...cutouts.slice(5, 10)]);
    await uploadAll(url, cutouts.slice(10, 12));

    const { items } = await getJson(`${url}/api/rejects`);
    expect(
      Object.fromEntries(items.map(({ id, cause }: Record<string, string>) => [id, cause])),
    ).toEqual({
      kill: 'worker-crash',
      hang: 'worker-timeout',
    });
    expect(await getJson(`${url}/api/status`)).toMatchObject({ ready: true, sources: 12 });
  });

  it('refuses a second archive on its folder, and a port that is taken', async () => {
    const data = scratchFolder();
    const { url } = await spawnMonitorForTest(['--data', data]);
    const sameFolder = await runCli(['serve', '--data', data, '--port', '0']);
    expect(sameFolder).toMatchObject({ code: 1, stderr: expect.stringContaining(data) });
    const samePort = await runCli([
      'serve',
      '--data',
      scratchFolder(),
      '--port',
      new URL(url).port,
    ]);
    expect(samePort).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('another --host or --port'),
    });
    await uploadAll(url, cutouts.slice(0, 1));
  });

  it('checks its settings before it starts, from variables too', async () => {
    const { code, stderr } = await runCli(['serve'], { ODDLOBE_ALERT_RATE: 'often' });
    expect({ code, stderr }).toEqual({
      code: 2,
      stderr: 'oddlobe: --alert-rate (ODDLOBE_ALERT_RATE): expected a number\n',
    });
  });
});

describeWith(['prlimit'], 'a disk that takes no more', () => {
  it('makes the monitor not ready, and it recovers by itself', async () => {
    const { url, child, output } = await spawnMonitorForTest(['--data', scratchFolder()]);
    const limitFileSize = (bytes: string) =>
      execFileSync('prlimit', [`--pid=${child.pid}`, `--fsize=${bytes}:`]);
    await uploadAll(url, cutouts.slice(0, 10));

    limitFileSize('1024');
    const held = upload(url, cutouts[10]);
    await vi.waitUntil(async () => !(await isReady(url)), PATIENTLY);
    const refused = await upload(url, cutouts[11]);
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
    expect(output.stderr).toMatch(/not ready: .*File too large/);

    limitFileSize('unlimited');
    expect((await held).status).toBe(202);
    await vi.waitUntil(() => isReady(url), PATIENTLY);
    await uploadAll(url, cutouts.slice(0, 20));
    expect(await getJson(`${url}/api/status`)).toMatchObject({ sources: 20 });
  });
});
