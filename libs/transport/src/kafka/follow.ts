import type { Cluster } from 'kafkajs';
import { Observable, type Subscriber } from 'rxjs';
import type { FollowOptions, Gap, Received, Topic } from '../transport.js';
import type { Client } from './client.js';
import { topicName, type Context } from './context.js';
import { Cursor } from './cursor.js';
import { within } from './lifetimes.js';
import { Link } from './link.js';
import { offsetsAt, partitionsOf } from './partitions.js';

/** An idle topic's partitions take turns to wait for a message, and one round lasts this long. */
const ROUND_MS = 1000;
/** A lone partition keeps no other waiting. */
const LONE_WAIT_MS = 4000;

/** Reads a topic with no consumer group, so it waits for no rebalance and leaves nothing behind. */
export function follow(
  context: Context,
  topic: Topic,
  options: FollowOptions,
): Observable<Received> {
  return new Observable((subscriber) => {
    const lifetime = within(context.closed);
    const follower = new Follower(context, topic, options, subscriber);
    const activity = `Reading ${topicName(context.settings, topic)} from Kafka`;
    void new Link(context, lifetime.signal)
      .keepDoing(activity, (client, ok) => follower.readRound(client).then(ok))
      .then(() => subscriber.complete());
    return () => lifetime.abort();
  });
}

class Follower {
  private readonly cursors: Cursor[] = [];
  /** While catching up, where each partition ended when it was first read. */
  private ends?: Map<Cursor, number> = new Map();
  private isIdle = false;

  constructor(
    private readonly context: Context,
    private readonly topic: Topic,
    private readonly options: FollowOptions,
    private readonly subscriber: Subscriber<Received>,
  ) {}

  async readRound({ cluster }: Client): Promise<void> {
    // The round after a failure does not wait, so that the recovery is known at once.
    const wasIdle = this.isIdle;
    this.isIdle = false;
    await this.takeUpPartitions(cluster);
    const { length } = this.cursors;
    const waitMs = wasIdle ? (length === 1 ? LONE_WAIT_MS : Math.ceil(ROUND_MS / length)) : 0;
    let hasMore = false;
    for (const cursor of this.cursors)
      hasMore = (await this.read(cluster, cursor, waitMs)) || hasMore;
    this.isIdle = !hasMore;
    const { ends } = this;
    if (ends && this.cursors.every((each) => each.place.next >= (ends.get(each) ?? Infinity))) {
      this.ends = undefined;
      if (!this.subscriber.closed) this.options.onCaughtUp?.();
    }
  }

  private async takeUpPartitions(cluster: Cluster): Promise<void> {
    const partitions = await partitionsOf(cluster, this.context.settings, [this.topic]);
    // Only a topic that was re-created can have fewer partitions than before.
    if (this.cursors.splice(partitions.length).length > 0) this.reset();
    const added = partitions.slice(this.cursors.length);
    if (added.length === 0) return;
    // The ends come first, so that a message that arrives between the two answers is not missed.
    const ends = await offsetsAt(cluster, added, 'end');
    const starts = await offsetsAt(cluster, added, this.options.since ?? 'start');
    added.forEach((partition, index) => {
      const place = { next: starts[index] < 0 ? ends[index] : starts[index] };
      this.cursors.push(new Cursor(partition, place, (gap) => this.noteGap(gap)));
    });
  }

  /** Says whether the partition holds more. */
  private async read(cluster: Cluster, cursor: Cursor, waitMs: number): Promise<boolean> {
    const page = await cursor.read(cluster, this.ends ? 0 : waitMs);
    if (!page) return false;
    const { last } = page.from;
    if (last && page.start > Number(last.offset)) {
      // Emptied: nothing unread was lost, but all that was read is gone.
      if (page.messages.length === 0) cursor.place = { next: page.next };
      this.reset();
    }
    if (Number.isFinite(page.end) && !this.ends?.has(cursor)) this.ends?.set(cursor, page.end);
    const sinceMs = this.options.since?.getTime() ?? -Infinity;
    for (const each of page.messages) if (each.timestampMs >= sinceMs) this.subscriber.next(each);
    return page.next < page.end;
  }

  private noteGap({ description }: Gap): void {
    this.context.settings.log?.warn(description);
    this.reset();
  }

  private reset(): void {
    this.ends = new Map();
    if (!this.subscriber.closed) this.options.onReset?.();
  }
}
