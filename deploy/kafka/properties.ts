import { join } from 'node:path';

export interface BrokerOptions {
  /** Holds the broker's settings, its log file and its topics. */
  readonly folder: string;
  readonly port: number;
  readonly controllerPort: number;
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
  const properties = {
    'node.id': 1,
    'process.roles': 'broker,controller',
    'controller.quorum.voters': `1@${controller}`,
    'controller.listener.names': 'CONTROLLER',
    'listener.security.protocol.map': 'CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL',
    listeners: [...listeners, `CONTROLLER://${controller}`].join(),
    'advertised.listeners': listeners.join(),
    'log.dirs': join(options.folder, 'topics').replaceAll('\\', '/'),
    'offsets.topic.replication.factor': 1,
    'offsets.topic.num.partitions': 1,
    'transaction.state.log.replication.factor': 1,
    'transaction.state.log.min.isr': 1,
    'transaction.state.log.num.partitions': 1,
    'group.initial.rebalance.delay.ms': 0,
    // After a crash, the node waits out its former self's session before it serves again.
    'broker.session.timeout.ms': 4000,
    'broker.heartbeat.interval.ms': 500,
    'log.cleaner.dedupe.buffer.size': 8 * 1024 * 1024,
    'num.network.threads': 1,
    'num.io.threads': 2,
    ...options.properties,
  };
  return Object.entries(properties)
    .map(([name, value]) => `${name}=${value}\n`)
    .join('');
}
