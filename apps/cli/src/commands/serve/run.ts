import { runUntilStopped } from '#service';
import { parseServeSettings } from '#settings';
import { startMonitor } from '../../monitor/start-monitor.js';

export async function serve(options: object): Promise<void> {
  const settings = parseServeSettings(options);
  await runUntilStopped(() => startMonitor(settings));
}
