import net from 'node:net';
import tls from 'node:tls';
import type { ISocketFactory, Kafka, SASLOptions } from 'kafkajs';
import { faultOf } from './faults.js';
import { clusterOf, loadKafkajs, type Cluster } from './kafkajs-internals.js';
import { within } from './lifetimes.js';
import type { KafkaSettings } from './settings.js';

const CONNECT_TIMEOUT_MS = 5000;
const REQUEST_TIMEOUT_MS = 20_000;
export const METADATA_MAX_AGE_MS = 30_000;

/**
 * A kafkajs client that is thrown away at its first failure, and never repaired: one that has lost
 * its broker keeps stale state in too many places.
 */
export class Connection {
  readonly kafka: Kafka;
  readonly cluster: Cluster;
  /** Aborts when the connection is closed. */
  readonly signal: AbortSignal;

  private constructor(
    address: string,
    { tls: ssl, sasl }: KafkaSettings,
    private readonly closer: AbortController,
  ) {
    const { Kafka, logLevel } = loadKafkajs();
    this.signal = this.closer.signal;
    this.kafka = new Kafka({
      clientId: 'oddlobe',
      brokers: [address],
      ssl,
      sasl: sasl as SASLOptions | undefined,
      connectionTimeout: CONNECT_TIMEOUT_MS,
      requestTimeout: REQUEST_TIMEOUT_MS,
      retry: { retries: 0 },
      logLevel: logLevel.NOTHING,
      socketFactory: socketsUntil(this.signal),
    });
    this.cluster = clusterOf(this.kafka, METADATA_MAX_AGE_MS);
  }

  /** Connects through the first of the brokers that answers. `lifetime` closes the connection. */
  static async open(settings: KafkaSettings, lifetime: AbortSignal): Promise<Connection> {
    const failures: string[] = [];
    for (const address of settings.brokers) {
      lifetime.throwIfAborted();
      const connection = new Connection(address, settings, within(lifetime));
      try {
        await connection.cluster.connect();
        return connection;
      } catch (error) {
        connection.close();
        failures.push(`${address} (${faultOf(error).message})`);
      }
    }
    throw new Error(`Cannot connect to Kafka at ${failures.join(' or ')}`);
  }

  /** Takes effect at once: requests under way fail, where kafkajs would wait for a long poll. */
  close(): void {
    this.closer.abort();
  }
}

function socketsUntil(closed: AbortSignal): ISocketFactory {
  return ({ host, port, ssl, onConnect }) => {
    closed.throwIfAborted();
    const servername = net.isIP(host) ? undefined : host;
    const socket = ssl
      ? tls.connect({ host, port, servername, ...ssl }, onConnect)
      : net.connect({ host, port }, onConnect);
    const destroy = (): void => void socket.destroy(new Error('the connection was closed'));
    closed.addEventListener('abort', destroy);
    socket.once('close', () => closed.removeEventListener('abort', destroy));
    // kafkajs waits for ever when the other end hangs up before the handshake is over.
    socket.once('end', () => socket.destroy(new Error('the broker closed the connection')));
    return socket.setNoDelay(true).setKeepAlive(true, 60_000);
  };
}
