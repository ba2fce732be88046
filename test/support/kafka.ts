import { randomInt, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LocalBroker } from '../../deploy/kafka/local-broker.js';
import { managedCluster } from './managed-kafka.js';

const givenPorts = new Set<number>();

/** Below the range that the system hands out, so that a killed broker finds its port free again. */
export async function stablePort(): Promise<number> {
  const port = randomInt(10_000, 32_000);
  if (givenPorts.has(port)) return stablePort();
  givenPorts.add(port);
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch {
    return stablePort();
  }
  await once(server.close(), 'close');
  return port;
}

/** Leaders go back to their preferred replica, and unclean elections are held, within a second. */
const PROMPT_ELECTIONS = {
  'leader.imbalance.check.interval.seconds': '1',
  'unclean.leader.election.interval.ms': '1000',
};

/** Brokers of the caller's own, to kill and restart. `managed` adds logins and a topic policy. */
export async function startKafka({ size = 1, managed = false, properties = {} } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'oddlobe-kafka-'));
  const ports = () => Promise.all(Array.from({ length: size }, stablePort));
  const [clientPorts, controllerPorts] = [await ports(), await ports()];
  const extras = managed ? await managedCluster(folder, await ports(), await ports()) : undefined;
  const id = Buffer.from(randomUUID().slice(0, 16)).toString('base64url');
  const nodes = clientPorts.map(
    (port, index) =>
      new LocalBroker({
        folder: join(folder, String(index + 1)),
        port,
        controllerPort: controllerPorts[index],
        cluster: { id, nodeId: index + 1, controllerPorts },
        ...extras?.server,
        listeners: extras?.listeners[index],
        properties: { ...PROMPT_ELECTIONS, ...extras?.server.properties, ...properties },
      }),
  );
  const kill = async () => void (await Promise.all(nodes.map((node) => node.stop('SIGKILL'))));
  /** Starts the nodes that are down. */
  const revive = async () =>
    void (await Promise.all(nodes.filter((node) => !node.isRunning).map((node) => node.start())));
  const stop = () => kill().then(() => rmSync(folder, { recursive: true, force: true }));
  await revive().catch((error: Error) => kill().then(() => Promise.reject(error)));
  return {
    brokers: nodes.map(({ address }) => address),
    /** The first has the id 1. */
    nodes,
    secure: extras?.client,
    kill,
    revive,
    restart: () => kill().then(revive),
    stop,
  };
}

export type TestKafka = Awaited<ReturnType<typeof startKafka>>;

/** Keeps one test's topics and groups apart from all others on a broker. */
export const uniquePrefix = () => `test-${randomUUID().slice(0, 8)}-`;
