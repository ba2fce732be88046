import { MAX_WRAPPER_BYTES } from '#messages';
import { sizeOf } from '../flight-window.js';
import { MessageTooLargeError, type Message } from '../transport.js';
import { prefixed, type Context } from './context.js';
import { faultOf, hasType, staleMetadata } from './faults.js';
import { loadKafkajs, type Cluster } from './kafkajs-internals.js';
import { pause } from './lifetimes.js';
import { Link } from './link.js';
import { isSame, partitionsOf } from './positions.js';
import { produce, RECORD_FRAMING_BYTES, type PartitionBatch } from './produce.js';

/** A request costs far more than a message in it, so a busy stream is not sent one by one. */
const MIN_REQUEST_INTERVAL_MS = 15;
/** Fits a topic that someone else created with the broker's default limit of 1 MB. */
const MAX_REQUEST_BYTES = 1_000_000;

interface Call {
  unsent: number;
  resolve(): void;
  reject(error: Error): void;
}

interface Entry {
  readonly message: Message;
  readonly call: Call;
}

/** Gathers calls into requests. One request is under way at a time, so order survives a retry. */
export class Publisher {
  private readonly link: Link;
  private readonly partitioner = loadKafkajs().Partitioners.DefaultPartitioner();
  private queue: Entry[] = [];
  private isSending = false;

  constructor(
    private readonly context: Context,
    private readonly onFailure: () => void,
  ) {
    this.link = new Link(context.settings, context.closed);
  }

  /** After a message fails, no later one of the same call is sent. */
  publish(messages: readonly Message[]): Promise<void> {
    if (messages.length === 0) return Promise.resolve();
    const oversized = messages.find((message) => sizeOf(message) > MAX_WRAPPER_BYTES);
    if (oversized) return Promise.reject(this.tooLarge(oversized));
    return new Promise((resolve, reject) => {
      const call = { unsent: messages.length, resolve, reject };
      for (const message of messages) this.queue.push({ message, call });
      if (!this.isSending) void this.sendAll();
    });
  }

  private async sendAll(): Promise<void> {
    this.isSending = true;
    while (this.queue.length > 0) {
      const dueMs = performance.now() + MIN_REQUEST_INTERVAL_MS;
      try {
        await this.sendOrSplit(this.countThatFits());
      } catch (error) {
        this.failAll(error);
      }
      const isBehind = this.countThatFits() < this.queue.length;
      if (!isBehind && performance.now() < dueMs) {
        await pause(dueMs - performance.now(), this.context.closed);
      }
    }
    this.isSending = false;
  }

  private countThatFits(): number {
    let bytes = 0;
    const firstBeyond = this.queue.findIndex(
      ({ message }) => (bytes += sizeOf(message) + RECORD_FRAMING_BYTES) > MAX_REQUEST_BYTES,
    );
    return firstBeyond < 0 ? this.queue.length : Math.max(firstBeyond, 1);
  }

  /** Sends from the head of the queue, and halves a refused request to find the message at fault. */
  private async sendOrSplit(count: number): Promise<void> {
    try {
      await this.send(this.queue.slice(0, count).map(({ message }) => message));
      for (const { call } of this.queue.splice(0, count)) if (--call.unsent === 0) call.resolve();
    } catch (error) {
      if (!hasType(error, 'MESSAGE_TOO_LARGE', 'RECORD_LIST_TOO_LARGE')) throw error;
      if (count > 1) return this.sendOrSplit(Math.floor(count / 2));
      const [{ message, call }] = this.queue;
      call.reject(this.tooLarge(message));
      this.queue = this.queue.filter((entry) => entry.call !== call);
    }
  }

  private async send(messages: Message[]): Promise<void> {
    const attempt = (): Promise<void> =>
      this.link.usePatiently(async ({ cluster }) =>
        produce(cluster, await this.intoBatches(cluster, messages)),
      );
    // A connection that lay idle through a broker's restart fails once, and a new one works.
    await attempt().catch((error: unknown) => {
      if (faultOf(error).type) throw error;
      return attempt();
    });
  }

  private async intoBatches(cluster: Cluster, messages: Message[]): Promise<PartitionBatch[]> {
    const topics = [...new Set(messages.map(({ topic }) => topic))];
    const partitions = await partitionsOf(cluster, this.context.settings, topics);
    const batches = partitions.map((each): PartitionBatch => ({ ...each, messages: [] }));
    for (const message of messages) {
      const place = this.placeOf(cluster, message);
      const batch = batches.find((each) => isSame(each, place));
      if (!batch) throw staleMetadata();
      batch.messages.push(message);
    }
    return batches.filter((batch) => batch.messages.length > 0);
  }

  private placeOf(cluster: Cluster, message: Message): { name: string; partition: number } {
    const name = prefixed(this.context.settings, message.topic);
    const partitionMetadata = cluster.findTopicPartitionMetadata(name);
    // A model's messages need one order, even on a topic that was given more partitions.
    if (message.topic === 'models' || partitionMetadata.length === 1) return { name, partition: 0 };
    return { name, partition: this.partitioner({ topic: name, partitionMetadata, message }) };
  }

  private failAll(error: unknown): void {
    const failure = new Error(`Publishing to Kafka failed: ${faultOf(error).message}`);
    for (const { call } of this.queue.splice(0)) call.reject(failure);
    this.onFailure();
  }

  private tooLarge(message: Message): Error {
    const topic = prefixed(this.context.settings, message.topic);
    return new MessageTooLargeError(
      `A message of ${sizeOf(message)} bytes is over the size limit of the topic ${topic}`,
    );
  }
}
