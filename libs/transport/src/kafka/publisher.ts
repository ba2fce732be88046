import type { TopicMessages } from 'kafkajs';
import { sizeOf } from '../flight-window.js';
import { ownLimitBytes } from '../size-limits.js';
import { MessageTooLargeError, type Message } from '../transport.js';
import { topicName, type Context } from './context.js';
import { faultOf, hasType } from './faults.js';
import { pause } from './lifetimes.js';
import { Link } from './link.js';
import { partitionsOf } from './partitions.js';

/** The most that a record adds to its key and value, and that a batch of one record does. */
const RECORD_FRAMING_BYTES = 32;
export const BATCH_FRAMING_BYTES = 61 + RECORD_FRAMING_BYTES;
const ALL_REPLICAS = -1;
const REPLICATION_TIMEOUT_MS = 15_000;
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
  private queue: Entry[] = [];
  private isSending = false;

  constructor(private readonly context: Context) {
    this.link = new Link(context, context.closed);
  }

  /** After a message fails, no later one of the same call is sent. */
  publish(messages: readonly Message[]): Promise<void> {
    if (messages.length === 0) return Promise.resolve();
    const oversized = messages.find((message) => sizeOf(message) > ownLimitBytes(message.topic));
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
    const { settings } = this.context;
    const topics = [...new Set(messages.map(({ topic }) => topic))];
    const topicMessages = topics.map((topic): TopicMessages => ({
      topic: topicName(settings, topic),
      messages: messages
        .filter((message) => message.topic === topic)
        // A model's messages need one order, even on a topic that was given more partitions.
        .map(({ key, value }) => ({ key, value, partition: topic === 'models' ? 0 : undefined })),
    }));
    await this.link.usePatiently(async (client) => {
      // This names a partition that has no leader, which the producer would not.
      await partitionsOf(client.cluster, settings, topics);
      const producer = await client.producer();
      await producer.sendBatch({
        topicMessages,
        acks: ALL_REPLICAS,
        timeout: REPLICATION_TIMEOUT_MS,
      });
    });
  }

  private failAll(error: unknown): void {
    const failure = new Error(`Publishing to Kafka failed: ${faultOf(error).message}`);
    for (const { call } of this.queue.splice(0)) call.reject(failure);
  }

  private tooLarge(message: Message): Error {
    const topic = topicName(this.context.settings, message.topic);
    return new MessageTooLargeError(
      `A message of ${sizeOf(message)} bytes is over the size limit of the topic ${topic}`,
    );
  }
}
