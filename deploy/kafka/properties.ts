import { join } from 'node:path';

export interface BrokerOptions {
  /** Holds the broker's settings, its log file and its topics. */
  readonly folder: string;
  readonly port: number;
  readonly controllerPort: number;
  /** For one node of several. Each is both a broker and a controller. */
  readonly cluster?: {
    readonly id: string;
    /** Counts from 1, in the order of the ports. */
    readonly nodeId: number;
    readonly controllerPorts: readonly number[];
  };
  /** Further classes for the broker to load. */
  readonly plugins?: string;
  /** Further listeners, such as `SASL_SSL://127.0.0.1:9094`. */
  readonly listeners?: readonly string[];
  /** Further lines of server.properties. */
  readonly properties?: Readonly<Record<string, string>>;
  /** Further arguments of `kafka-storage format`. */
  readonly formatArguments?: readonly string[];
}

/** One node that is both broker and controller. Size limits stay at Kafka's defaults. */
export function serverProperties(options: BrokerOptions): string {
  const listeners = [`PLAINTEXT://127.0.0.1:${options.port}`, ...(options.listeners ?? [])];
  const controller = `127.0.0.1:${options.controllerPort}`;
  const { nodeId = 1, controllerPorts = [options.controllerPort] } = options.cluster ?? {};
  const voters = controllerPorts.map((port, index) => `${index + 1}@127.0.0.1:${port}`);
  const protocols = ['PLAINTEXT', 'SSL', 'SASL_SSL'].map((name) => `${name}:${name}`);
  const properties = {
    'node.id': nodeId,
    'process.roles': 'broker,controller',
    'controller.quorum.voters': voters.join(),
    'controller.listener.names': 'CONTROLLER',
    'listener.security.protocol.map': ['CONTROLLER:PLAINTEXT', ...protocols].join(),
    listeners: [...listeners, `CONTROLLER://${controller}`].join(),
    'advertised.listeners': listeners.join(),
    'log.dirs': join(options.folder, 'topics').replaceAll('\\', '/'),
    'default.replication.factor': voters.length,
    'offsets.topic.replication.factor': voters.length,
    'offsets.topic.num.partitions': 1,
    'transaction.state.log.replication.factor': 1,
    'transaction.state.log.min.isr': 1,
    'transaction.state.log.num.partitions': 1,
    'group.initial.rebalance.delay.ms': 0,
    // After a crash, the node waits out its former self's session before it serves again.
    'broker.session.timeout.ms': 4000,
    'broker.heartbeat.interval.ms': 500,
    // On a busy machine, the other nodes may take over the default minute to form a quorum.
    'initial.broker.registration.timeout.ms': 600_000,
    'log.cleaner.dedupe.buffer.size': 8 * 1024 * 1024,
    'num.network.threads': 1,
    'num.io.threads': 2,
    ...options.properties,
  };
  return Object.entries(properties)
    .map(([name, value]) => `${name}=${value}\n`)
    .join('');
}
