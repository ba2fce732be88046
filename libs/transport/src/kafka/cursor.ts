import type { Cluster } from 'kafkajs';
import type { Gap, Received } from '../transport.js';
import { UnreadableBatchError } from './codecs.js';
import { faultOf } from './faults.js';
import { fetchPage, type Page } from './fetch.js';
import { labelOf, offsetsAt, type Partition } from './partitions.js';
import { placeAfter, type Place } from './places.js';

/** Too short a break for a topic to be deleted, created and filled again, with no fetch failing. */
const TRUST_MS = 100;

const isOutOfRange = (error: unknown): boolean => faultOf(error).name === 'KafkaJSOffsetOutOfRange';

/**
 * A place in one partition. kafkajs knows a topic only by its name, and would read on at the same
 * offset of a new one. So after any break, a cursor looks for its last message before it goes on.
 */
export class Cursor {
  private trustedUntilMs = 0;
  /** The offset of a batch ahead that fails any fetch which reaches it. */
  private obstacle?: number;

  constructor(
    readonly partition: Partition,
    public place: Place,
    private readonly onGap: (gap: Gap) => void,
  ) {}

  /** Whether only `read` can go on from here. */
  get isObstructed(): boolean {
    return this.obstacle !== undefined;
  }

  /** Goes back to the oldest message if the partition is no longer the one that was being read. */
  async verify(cluster: Cluster): Promise<void> {
    if (performance.now() < this.trustedUntilMs) return;
    let isSame = await this.findsLastMessage(cluster);
    if (isSame === undefined) {
      await this.checkRange(cluster, false);
      // A new topic may have grown past this place between those two questions.
      isSame = await this.findsLastMessage(cluster);
    }
    if (isSame === false) await this.checkRange(cluster, true);
    this.trustedUntilMs = performance.now() + TRUST_MS;
  }

  /** Moves past messages that were fetched elsewhere. */
  advance(messages: readonly Received[], next: number): void {
    const last = messages.at(-1);
    this.place = { ...(last ? placeAfter(last) : this.place), next };
    this.trustedUntilMs = performance.now() + TRUST_MS;
  }

  /** The next messages, if any. A batch that cannot be opened gives one message that says so. */
  async read(cluster: Cluster, waitMs = 0): Promise<(Page & { from: Place }) | undefined> {
    await this.verify(cluster);
    const from = this.place;
    const sentMs = performance.now();
    const request = { offset: this.place.next, waitMs, oneBatch: this.isObstructed };
    try {
      const page = await fetchPage(cluster, this.partition, request);
      this.advance(page.messages, page.next);
      if (page.next > (this.obstacle ?? Infinity)) this.obstacle = undefined;
      this.trustedUntilMs = Math.min(this.trustedUntilMs, sentMs + waitMs + TRUST_MS);
      return { ...page, from };
    } catch (error) {
      this.trustedUntilMs = 0;
      if (isOutOfRange(error)) return void (await this.checkRange(cluster, false));
      if (!(error instanceof UnreadableBatchError)) throw error;
      if (request.oneBatch) return { ...this.stepOver(error), from };
      return void (this.obstacle = error.firstOffset);
    }
  }

  private stepOver({ firstOffset, lastOffset, timestampMs, message }: UnreadableBatchError): Page {
    const { topic, partition } = this.partition;
    const where = { topic, partition, offset: String(firstOffset), timestampMs };
    const next = lastOffset + 1;
    this.place = { next };
    this.obstacle = undefined;
    const messages = [{ ...where, key: null, value: null, unreadable: message }];
    return { messages, next, start: 0, end: Infinity };
  }

  /** Undefined when there is nothing to compare, as after retention or compaction. */
  private async findsLastMessage(cluster: Cluster): Promise<boolean | undefined> {
    const { last } = this.place;
    if (!last) return undefined;
    try {
      const request = { offset: Number(last.offset), oneBatch: true };
      const found = (await fetchPage(cluster, this.partition, request)).messages.at(0);
      return found?.offset === last.offset ? found.timestampMs === last.timestampMs : undefined;
    } catch (error) {
      if (isOutOfRange(error) || error instanceof UnreadableBatchError) return undefined;
      throw error;
    }
  }

  private async checkRange(cluster: Cluster, isReplaced: boolean): Promise<void> {
    const [start] = await offsetsAt(cluster, [this.partition], 'start');
    const [end] = await offsetsAt(cluster, [this.partition], 'end');
    const { next } = this.place;
    const label = labelOf(this.partition);
    if (isReplaced || next > end) {
      const what = `${label} was re-created, or lost its end in an unclean election, after offset ${next - 1} was read`;
      this.restart(start, 'replaced', null, what);
    } else if (next < start) {
      const what = `Kafka no longer has ${start - next} unread messages of ${label}`;
      this.restart(start, 'expired', start - next, what);
    }
  }

  private restart(start: number, cause: Gap['cause'], count: number | null, what: string): void {
    const { topic, partition } = this.partition;
    this.place = { next: start };
    this.obstacle = undefined;
    const description = `${what}: going on from offset ${start}`;
    this.onGap({ topic, partition, cause, count, description });
  }
}
