import { once } from 'node:events';
import type { Type } from '@nestjs/common';
import { Command } from 'commander';
import { messageOf, stopSignal } from '#common';
import { addSettings, parseServeSettings, serveSchema, UsageError } from '#settings';
import { Log } from './log.js';
import { type Service, startService } from './start-service.js';

/** Under the 30 s that orchestrators commonly allow. What is left is not acknowledged, so not lost. */
const DRAIN_SECONDS = 25;

/** Runs a service as the process's whole work, and drains it on Ctrl-C or SIGTERM. */
export async function runUntilStopped(start: () => Promise<Service>): Promise<void> {
  const stopped = once(stopSignal(), 'abort');
  const service = await start();
  const log = service.app.get(Log);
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
  await service.close();
  log.info('stopped');
}

/** An app's entry point: `oddlobe serve --role ROLE`, with the same flags and variables. */
export async function runRole(role: 'scorer' | 'archive', root: Type): Promise<void> {
  const command = addSettings(new Command(role), serveSchema.omit({ role: true })).parse();
  try {
    const settings = parseServeSettings({ ...command.opts(), role });
    await runUntilStopped(() => startService(settings, [root]));
  } catch (error) {
    command.error(`${role}: ${messageOf(error)}`, {
      exitCode: error instanceof UsageError ? 2 : 1,
    });
  }
}
