import { once } from 'node:events';
import { Log } from '#service';
import { parseServeSettings } from '#settings';
import { startMonitor } from '../../monitor/start-monitor.js';
import { stopSignal } from '../../monitor/stop-signal.js';

/** Under the 30 s that orchestrators commonly allow. What is left is not acknowledged, so not lost. */
const DRAIN_SECONDS = 25;

export async function serve(options: object): Promise<void> {
  const settings = parseServeSettings(options);
  const stopped = once(stopSignal(), 'abort');
  const monitor = await startMonitor(settings);
  const log = monitor.app.get(Log);
  process.on('uncaughtException', (err) => {
    log.fatal({ err }, 'stopped by an unexpected error');
    process.exit(1);
  });

  await stopped;
  log.info('draining');
  setTimeout(() => {
    log.error(`could not drain in ${DRAIN_SECONDS} s: unfinished messages will come again`);
    process.exit(1);
  }, 1000 * DRAIN_SECONDS).unref();
  await monitor.close();
  log.info('stopped');
}
