import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LocalBroker } from '../../deploy/kafka/local-broker.js';
import { runCli } from './processes.js';
import { pollUntil, Served } from './served.js';
import { elapsedMs } from './timing.js';

const BROKER_PORTS = { port: 29_092, controllerPort: 29_093 };

export type Kind = 'embedded' | 'Kafka';

export interface Deployment {
  readonly archive: Served;
  /** The same process as the archive when embedded. */
  readonly scorer: Served;
  /** Absent when embedded. */
  readonly broker?: string;
}

export async function withScratch<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'oddlobe-bench-'));
  return use(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

export function withBroker<T>(use: (address: string) => Promise<T>): Promise<T> {
  return withScratch(async (folder) => {
    const broker = new LocalBroker({ folder, ...BROKER_PORTS });
    await broker.start();
    return use(broker.address).finally(() => broker.stop('SIGKILL'));
  });
}

export async function withServed<T>(
  args: string[],
  use: (served: Served) => Promise<T>,
): Promise<T> {
  const served = await Served.start(args);
  return use(served).finally(() => served.stop());
}

/** A new monitor with default settings: one process, or a broker, an archive and a scorer. */
export function withDeployment<T>(
  kind: Kind,
  args: string[],
  use: (deployment: Deployment) => Promise<T>,
): Promise<T> {
  return withScratch((data) => {
    if (kind === 'embedded') {
      return withServed(['--data', data, ...args], (all) => use({ archive: all, scorer: all }));
    }
    return withBroker((broker) => {
      const as = (role: string): string[] => [
        '--role',
        role,
        '--brokers',
        broker,
        '--data',
        data,
        ...args,
      ];
      return withServed(as('archive'), (archive) =>
        withServed(as('scorer'), (scorer) => use({ archive, scorer, broker })),
      );
    });
  });
}

/** Cutouts a second, from the start of `submit` until the last one is in the history. */
export async function submitRate(
  deployment: Deployment,
  folder: string,
  count: number,
): Promise<number> {
  const { archive, broker } = deployment;
  const expected = (await archive.status()).sources + count;
  const ms = await elapsedMs(async () => {
    await runCli(['submit', folder, ...(broker ? ['--brokers', broker] : ['--url', archive.url])]);
    await pollUntil(async () => (await archive.status()).sources >= expected);
  });
  return (1000 * count) / ms;
}
