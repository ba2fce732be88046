import { onTestFinished, vi } from 'vitest';
import { parseServeSettings } from '#settings';
import { startMonitor as start } from '../../apps/cli/src/monitor/start-monitor.js';
import { startCli } from './cli.js';
import { scratchFolder } from './scratch.js';

export const PATIENTLY = { timeout: 90_000, interval: 100 };

/** A monitor in this process. Settings are named and written as for `serve`, in camel case. */
export async function startMonitor(settings: Record<string, unknown> = {}) {
  const defaults = { data: scratchFolder(), port: 0, workers: 1, logLevel: 'error' };
  const parsed = parseServeSettings({ ...defaults, ...settings });
  return { ...(await start(parsed)), data: parsed.data };
}

export const isReady = async (url: string) => (await fetch(`${url}/health/ready`)).ok;

/** `oddlobe serve` as a real process on a free port. The caller ends it. */
export async function spawnMonitor(args: string[], { env = {}, ready = true } = {}) {
  const process = startCli(['serve', '--port', '0', '--workers', '1', ...args], env);
  const { child, output, ended } = process;
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), ended);
  const listening = vi.waitUntil(() => /"url":"(.+?)"/.exec(output.stderr)?.[1], PATIENTLY);
  const died = ended.then(({ stderr }) => Promise.reject(new Error(`serve ended:\n${stderr}`)));
  try {
    const url = await Promise.race([listening, died]);
    if (ready) await Promise.race([vi.waitUntil(() => isReady(url), PATIENTLY), died]);
    return { ...process, url, stop };
  } catch (error) {
    await stop('SIGKILL');
    throw error;
  }
}

/** The same, killed when the test ends. */
export async function spawnMonitorForTest(...args: Parameters<typeof spawnMonitor>) {
  const monitor = await spawnMonitor(...args);
  onTestFinished(async () => void (await monitor.stop('SIGKILL')));
  return monitor;
}
