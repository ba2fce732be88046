import net from 'node:net';
import tls from 'node:tls';
import type { Cluster, ISocketFactory, Kafka, PartitionAssigner, Producer } from 'kafkajs';
import type { Context } from './context.js';
import { faultOf } from './faults.js';
import { pause, within } from './lifetimes.js';
import { loadKafkajs } from './load-kafkajs.js';

/** For the connection, the first answer and the login together. */
const HANDSHAKE_TIMEOUT_MS = 8000;
/** The head start that each address in the list has over the next. */
const HEAD_START_MS = 250;
const REQUEST_TIMEOUT_MS = 20_000;
/** How long before its session expires a connection logs in again. */
const LOGIN_MARGIN_MS = 2000;

/** For every kafkajs consumer and producer. The age is how late new partitions may be noticed. */
export const METADATA_OPTIONS = { allowAutoTopicCreation: false, metadataMaxAge: 30_000 };

/**
 * A kafkajs client that is thrown away at its first failure, and never repaired: one that has lost
 * its broker keeps stale state in too many places.
 */
export class Client {
  readonly kafka: Kafka;
  /** Its offsets count the messages behind an open transaction too. */
  readonly cluster: Cluster;
  /** Aborts when the client is closed. */
  readonly signal: AbortSignal;
  private connectedProducer?: Promise<Producer>;

  private constructor(
    readonly address: string,
    { credentials }: Context,
    private readonly closer: AbortController,
  ) {
    const { Kafka, logLevel } = loadKafkajs();
    this.signal = closer.signal;
    this.kafka = new Kafka({
      clientId: 'oddlobe',
      brokers: [address],
      ssl: credentials.tls,
      sasl: credentials.sasl,
      connectionTimeout: HANDSHAKE_TIMEOUT_MS,
      requestTimeout: REQUEST_TIMEOUT_MS,
      reauthenticationThreshold: LOGIN_MARGIN_MS,
      retry: { retries: 0 },
      logLevel: logLevel.NOTHING,
      socketFactory: socketsUntil(this.signal),
    });
    this.cluster = clusterOf(this.kafka);
  }

  /** Connects through whichever address answers first. `lifetime` closes the client. */
  static async open(context: Context, lifetime: AbortSignal): Promise<Client> {
    lifetime.throwIfAborted();
    const clients = context.settings.brokers.map(
      (address) => new Client(address, context, within(lifetime)),
    );
    let winner: Client | undefined;
    try {
      winner = await Promise.any(clients.map((client, index) => client.connect(index)));
      return winner;
    } catch (error) {
      const failures = (error as AggregateError).errors.map(faultOf);
      const each = clients.map(({ address }, index) => `${address} (${failures[index].message})`);
      // eslint-disable-next-line preserve-caught-error -- a cause would stand in for this summary
      throw new Error(`Cannot connect to Kafka at ${each.join(' or ')}`);
    } finally {
      for (const client of clients) if (client !== winner) client.close();
    }
  }

  producer(): Promise<Producer> {
    if (!this.connectedProducer) {
      const createPartitioner = loadKafkajs().Partitioners.DefaultPartitioner;
      const producer = this.kafka.producer({ ...METADATA_OPTIONS, createPartitioner });
      this.connectedProducer = producer.connect().then(() => producer);
    }
    return this.connectedProducer;
  }

  /** Takes effect at once: requests under way fail, where kafkajs would wait for their answers. */
  close(why = 'the connection was closed'): void {
    this.closer.abort(new Error(why));
  }

  private async connect(placeInList: number): Promise<this> {
    await pause(placeInList * HEAD_START_MS, this.signal);
    this.signal.throwIfAborted();
    const silence = `no answer in ${HANDSHAKE_TIMEOUT_MS / 1000} s`;
    const deadline = setTimeout(() => this.close(silence), HANDSHAKE_TIMEOUT_MS);
    await this.cluster.connect().finally(() => clearTimeout(deadline));
    return this;
  }
}

/** The brokers and their metadata, which kafkajs hands to a consumer's partition assigner. */
function clusterOf(kafka: Kafka): Cluster {
  const clusters: Cluster[] = [];
  const assigner: PartitionAssigner = (context) => {
    clusters.push(context.cluster);
    return loadKafkajs().PartitionAssigners.roundRobin(context);
  };
  const options = { groupId: 'never-joined', readUncommitted: true, ...METADATA_OPTIONS };
  kafka.consumer({ ...options, partitionAssigners: [assigner] });
  return clusters[0];
}

function socketsUntil(closed: AbortSignal): ISocketFactory {
  return ({ host, port, ssl, onConnect }) => {
    closed.throwIfAborted();
    const servername = net.isIP(host) ? undefined : host;
    const socket = ssl
      ? tls.connect({ host, port, servername, ...ssl }, onConnect)
      : net.connect({ host, port }, onConnect);
    const destroy = (): void => void socket.destroy(new Error((closed.reason as Error).message));
    closed.addEventListener('abort', destroy);
    socket.once('close', () => closed.removeEventListener('abort', destroy));
    // kafkajs waits for ever when the other end hangs up before the handshake is over.
    socket.once('end', () => socket.destroy(new Error('the broker closed the connection')));
    return socket.setNoDelay(true).setKeepAlive(true, 60_000);
  };
}
