import type { Observable } from 'rxjs';
import { ownLimitBytes } from '../size-limits.js';
import { Transport } from '../transport.js';
import type {
  ConsumeOptions,
  Consumer,
  FollowOptions,
  Message,
  OwnTopic,
  Received,
  Topic,
} from '../transport.js';
import type { Connection } from './connection.js';
import { prefixed, present, type Context } from './context.js';
import { faultOf } from './faults.js';
import { follow } from './follow.js';
import { GroupConsumer } from './group-consumer.js';
import { pause, within } from './lifetimes.js';
import { Link } from './link.js';
import { groupPositions, offsetsAt, partitionsOf } from './positions.js';
import { Publisher } from './publisher.js';
import type { KafkaSettings } from './settings.js';
import { ensureTopics } from './topics.js';
import { Troubles } from './troubles.js';

const CHECK_INTERVAL_MS = 5000;

/** Carries messages over Kafka: at least once, with every replica's acknowledgement. */
export class KafkaTransport extends Transport {
  // Hidden from loggers and inspectors, since the settings hold secrets.
  readonly #context: Context;
  readonly #publisher: Publisher;
  readonly #lagLink: Link;
  private readonly closer = new AbortController();
  private notOpen?: string = 'Not connected to Kafka yet';
  private mayLackTopics = false;

  constructor(settings: KafkaSettings) {
    super();
    const closed = this.closer.signal;
    this.#context = { settings, closed, troubles: new Troubles(closed, settings.log) };
    this.#publisher = new Publisher(this.#context, () => (this.mayLackTopics = true));
    this.#lagLink = new Link(settings, closed);
  }

  async open(): Promise<void> {
    const { settings, closed, troubles } = this.#context;
    const opening = within(closed);
    try {
      const link = new Link(settings, opening.signal);
      await link.usePatiently(({ cluster }) => ensureTopics(cluster, settings));
    } catch (error) {
      const { message } = faultOf(error);
      this.notOpen &&= message;
      throw new Error(message, { cause: error });
    } finally {
      opening.abort();
    }
    if (!this.notOpen) return;
    this.notOpen = undefined;
    const watch = new Link(settings, closed);
    void watch.keepDoing('Checking Kafka', troubles, (connection, ok) =>
      this.check(connection, ok),
    );
  }

  publish(messages: readonly Message[]): Promise<void> {
    return this.#publisher.publish(messages);
  }

  consume(options: ConsumeOptions): Consumer {
    return new GroupConsumer(this.#context, {
      ...options,
      topics: present(this.#context.settings, options.topics),
    });
  }

  follow(topic: Topic, options: FollowOptions = {}): Observable<Received> {
    return follow(this.#context, topic, options);
  }

  lag(group: string, topics: readonly Topic[]): Promise<number> {
    const { settings } = this.#context;
    return this.#lagLink.usePatiently(async ({ cluster }) => {
      const partitions = await partitionsOf(cluster, settings, present(settings, topics));
      const positions = await groupPositions(cluster, prefixed(settings, group), partitions);
      const ends = await offsetsAt(cluster, partitions, 'end');
      return ends.reduce((lag, end, i) => lag + Math.max(Number(end - positions[i].offset), 0), 0);
    });
  }

  maxMessageBytes(topic: OwnTopic): number {
    return ownLimitBytes(topic);
  }

  problem(): string | undefined {
    if (this.closer.signal.aborted) return 'The connection to Kafka is closed';
    return this.notOpen ?? this.#context.troubles.first;
  }

  /** Ends everything at once. To lose no work, first stop the consumers and await `publish`. */
  close(): Promise<void> {
    this.closer.abort();
    return Promise.resolve();
  }

  /** Keeps `problem` true on an idle transport, and brings back topics that have gone. */
  private async check({ cluster, signal }: Connection, ok: () => void): Promise<void> {
    const { settings, troubles } = this.#context;
    if (this.mayLackTopics || troubles.first || cluster.getNodeIds().length === 0) {
      this.mayLackTopics = false;
      await ensureTopics(cluster, settings);
    }
    await (await cluster.findControllerBroker()).apiVersions();
    ok();
    await pause(CHECK_INTERVAL_MS, signal);
  }
}
