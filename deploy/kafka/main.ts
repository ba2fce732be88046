import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { LocalBroker } from './local-broker.js';

function parsePort(text: string): number {
  const port = Number(text);
  if (Number.isInteger(port) && port > 0 && port < 65535) return port;
  throw new InvalidArgumentError('Give a port from 1 to 65534.');
}

async function serve({ port, data }: { port: number; data?: string }): Promise<void> {
  const folder = data ? resolve(data) : await mkdtemp(join(tmpdir(), 'oddlobe-kafka-'));
  const broker = new LocalBroker({ folder, port, controllerPort: port + 1 });
  const interrupted = new Promise<'interrupted'>((settle) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => settle('interrupted'));
  });

  console.error('Starting Apache Kafka. The first time, Maven fetches its jars.');
  const served = broker.start().then(async () => {
    console.log(
      `Kafka is ready on ${broker.address}, with its data in ${folder}. Ctrl-C stops it.`,
    );
    await broker.ended;
    throw new Error(`Kafka has stopped. See ${broker.logFile}`);
  });
  await Promise.race([interrupted, served]);
  await broker.stop(data ? 'SIGTERM' : 'SIGKILL');
  if (!data) await rm(folder, { recursive: true, force: true });
  // An interrupt may have come while Maven or the storage tool was still running.
  process.exit();
}

await new Command('npm run kafka --')
  .description('Run a single-node Apache Kafka on loopback, for trials and tests')
  .option('--port <number>', 'the port for clients; the next one is used too', parsePort, 9092)
  .option('--data <dir>', 'keep topics here between runs (default: a folder removed on exit)')
  .action(serve)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
