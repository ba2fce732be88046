import type { Observable } from 'rxjs';
import { ownLimitBytes } from '../size-limits.js';
import { MissingTopicError, Transport } from '../transport.js';
import type {
  ConsumeOptions,
  Consumer,
  FollowOptions,
  Message,
  OwnTopic,
  Received,
  Topic,
} from '../transport.js';
import type { Client } from './client.js';
import { groupName, present, topicName, type Context } from './context.js';
import { Credentials } from './credentials.js';
import { faultOf } from './faults.js';
import { follow } from './follow.js';
import { GroupConsumer } from './group-consumer.js';
import { pause } from './lifetimes.js';
import { Link } from './link.js';
import { offsetsAt, partitionsOf } from './partitions.js';
import { savedPlaces } from './places.js';
import { BATCH_FRAMING_BYTES, Publisher } from './publisher.js';
import type { KafkaSettings } from './settings.js';
import { ensureTopics, type Topics } from './topics.js';
import { Troubles } from './troubles.js';

const CHECK_INTERVAL_MS = 5000;

/** Carries messages over Kafka: at least once, with every replica's acknowledgement. */
export class KafkaTransport extends Transport {
  // Hidden from loggers and inspectors, since the settings hold secrets.
  readonly #context: Context;
  readonly #publisher: Publisher;
  readonly #lagLink: Link;
  readonly #topicsLink: Link;
  #checkedClient?: Client;
  private readonly closer = new AbortController();
  private readonly bookmarksByGroup = new Map<string, ConsumeOptions['bookmarks']>();
  private readonly warnings = new Set<string>();
  private topics: Topics = { usable: [], limitBytes: new Map() };
  private notOpen?: string = 'Not connected to Kafka yet';

  constructor(settings: KafkaSettings) {
    super();
    const closed = this.closer.signal;
    const troubles = new Troubles(closed, settings.log);
    this.#context = { settings, closed, troubles, credentials: new Credentials(settings) };
    this.#publisher = new Publisher(this.#context);
    this.#lagLink = new Link(this.#context, closed);
    this.#topicsLink = new Link(this.#context, closed);
  }

  async open(): Promise<void> {
    if (!this.notOpen) return;
    try {
      await this.#topicsLink.usePatiently((client) => this.checkTopics(client));
    } catch (error) {
      const { message } = faultOf(error);
      this.notOpen &&= message;
      throw error instanceof MissingTopicError ? error : new Error(message, { cause: error });
    }
    if (!this.notOpen) return;
    this.notOpen = undefined;
    // Keeps `problem` true on an idle transport, and brings back topics that have gone.
    void this.#topicsLink.keepDoing('Checking Kafka', async (client, ok) => {
      await this.checkTopics(client);
      ok();
      await pause(CHECK_INTERVAL_MS, client.signal);
    });
  }

  publish(messages: readonly Message[]): Promise<void> {
    return this.#publisher.publish(messages);
  }

  consume(options: ConsumeOptions): Consumer {
    this.bookmarksByGroup.set(options.group, options.bookmarks);
    return new GroupConsumer(this.#context, options);
  }

  follow(topic: Topic, options: FollowOptions = {}): Observable<Received> {
    return follow(this.#context, topic, options);
  }

  lag(group: string, topics: readonly Topic[]): Promise<number> {
    const { settings } = this.#context;
    const groupId = groupName(settings, group);
    const bookmarks = this.bookmarksByGroup.get(group);
    return this.#lagLink.usePatiently(async ({ cluster }) => {
      const partitions = await partitionsOf(cluster, settings, present(settings, topics));
      const places = await savedPlaces(cluster, { groupId, bookmarks }, partitions);
      const starts = await offsetsAt(cluster, partitions, 'start');
      const ends = await offsetsAt(cluster, partitions, 'end');
      return ends.reduce((lag, end, index) => {
        const next = places[index]?.next ?? 0;
        // A place past the end belongs to an earlier topic of the same name.
        return lag + end - Math.max(next > end ? 0 : next, starts[index]);
      }, 0);
    });
  }

  maxMessageBytes(topic: OwnTopic): number {
    const clusterBytes = this.topics.limitBytes.get(topic) ?? Infinity;
    const ownBytes = ownLimitBytes(topic);
    return clusterBytes < ownBytes ? clusterBytes - BATCH_FRAMING_BYTES : ownBytes;
  }

  problem(): string | undefined {
    if (this.closer.signal.aborted) return 'The connection to Kafka is closed';
    return this.notOpen ?? this.#context.troubles.all;
  }

  /** Ends everything at once. To lose no work, first stop the consumers and await `publish`. */
  close(): Promise<void> {
    this.closer.abort(new Error('the connection was closed'));
    return Promise.resolve();
  }

  /** A new client follows a failure, after which the topics may be gone or have other limits. */
  private async checkTopics(client: Client): Promise<void> {
    const { settings, troubles } = this.#context;
    if (client === this.#checkedClient && !troubles.all) {
      await client.cluster.refreshMetadata();
      await partitionsOf(client.cluster, settings, this.topics.usable);
      return;
    }
    this.topics = await ensureTopics(client, settings, (line) => this.warnOnce(line));
    this.#checkedClient = client;
    const limitBytes = this.maxMessageBytes('cutouts');
    if (limitBytes < ownLimitBytes('cutouts') && !settings.only) {
      const name = topicName(settings, 'cutouts');
      this.warnOnce(`The Kafka topic ${name} takes no message over ${limitBytes} bytes`);
    }
  }

  private warnOnce(line: string): void {
    if (!this.warnings.has(line)) this.#context.settings.log?.warn(line);
    this.warnings.add(line);
  }
}
