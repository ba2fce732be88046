import { Observable, type Subscriber } from 'rxjs';
import type { FollowOptions, Received, Topic } from '../transport.js';
import { METADATA_MAX_AGE_MS, type Connection } from './connection.js';
import { prefixed, type Context } from './context.js';
import { staleMetadata } from './faults.js';
import type { Cluster } from './kafkajs-internals.js';
import { pause, within } from './lifetimes.js';
import { Link } from './link.js';
import { isSame, offsetsAt, partitionsOf, type Partition, type Position } from './positions.js';
import { readPartitions } from './read-partitions.js';

/** Reads a topic with no consumer group, so it waits for no rebalance and leaves nothing behind. */
export function follow(
  context: Context,
  topic: Topic,
  options: FollowOptions,
): Observable<Received> {
  return new Observable((subscriber) => {
    const lifetime = within(context.closed);
    const follower = new Follower(context, topic, options, subscriber);
    void new Link(context.settings, lifetime.signal)
      .keepDoing(
        `Reading ${prefixed(context.settings, topic)} from Kafka`,
        context.troubles,
        (connection, ok) => follower.read(connection, ok),
      )
      .then(() => subscriber.complete());
    return () => lifetime.abort();
  });
}

class Follower {
  private readonly positions: Position[] = [];
  /** The end of each partition on subscription, until all of them are reached. */
  private ends?: bigint[];

  constructor(
    private readonly context: Context,
    private readonly topic: Topic,
    private readonly options: FollowOptions,
    private readonly subscriber: Subscriber<Received>,
  ) {}

  async read(connection: Connection, ok: () => void): Promise<void> {
    const { settings } = this.context;
    const partitions = await partitionsOf(connection.cluster, settings, [this.topic]);
    await this.takeUp(connection.cluster, partitions);
    this.checkCaughtUp();
    const sink = { ok, log: settings.log, accept: this.accept.bind(this) };
    await Promise.all([
      readPartitions(connection, this.positions, sink),
      this.failOnNewPartitions(connection),
    ]);
  }

  private async takeUp(cluster: Cluster, partitions: Partition[]): Promise<void> {
    const added = partitions.filter((each) => !this.positions.some((known) => isSame(known, each)));
    if (added.length === 0) return;
    // The ends come first, so that a message that arrives between the two answers is not missed.
    const ends = await offsetsAt(cluster, added, 'end');
    const starts = await offsetsAt(cluster, added, this.options.since ?? 'start');
    if (this.positions.length === 0) this.ends = ends;
    added.forEach((partition, index) => {
      this.positions.push({
        ...partition,
        offset: starts[index] < 0n ? ends[index] : starts[index],
      });
    });
  }

  private accept(messages: Received[]): void {
    const { since } = this.options;
    for (const message of messages) {
      if (!since || message.timestampMs >= since.getTime()) this.subscriber.next(message);
    }
    this.checkCaughtUp();
  }

  private checkCaughtUp(): void {
    if (!this.ends?.every((end, index) => this.positions[index].offset >= end)) return;
    this.ends = undefined;
    if (!this.subscriber.closed) this.options.onCaughtUp?.();
  }

  /** The failure starts the reading afresh, on all the partitions. */
  private async failOnNewPartitions({ cluster, signal }: Connection): Promise<void> {
    while (!signal.aborted) {
      const partitions = await partitionsOf(cluster, this.context.settings, [this.topic]);
      if (partitions.length > this.positions.length) throw staleMetadata();
      await pause(METADATA_MAX_AGE_MS, signal);
    }
  }
}
