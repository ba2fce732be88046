import type { Batch, Cluster, TopicPartitionOffsetAndMetadata } from 'kafkajs';
import type { DeliveryQueue, Waiting } from '../delivery-queue.js';
import type { ConsumeOptions, Gap, Received } from '../transport.js';
import type { Context } from './context.js';
import { Cursor } from './cursor.js';
import { received } from './fetch.js';
import { pause, within } from './lifetimes.js';
import { Link } from './link.js';
import { labelOf, offsetsAt, partitionsOf, type Partition } from './partitions.js';
import { commitOf, placeAfter, savedPlaces, type Place } from './places.js';

/** In a rebalance, work that ends within this is not done again. */
const HANDOVER_MS = 2000;

export interface Progress {
  readonly cursor: Cursor;
  /** The place before each unacknowledged message, oldest first. */
  readonly unacknowledged: Set<Place>;
  /** The place after the last message that was queued. */
  queued: Place;
  committed?: Place;
}

/** What outlives rebalances and lost connections. */
export interface Group extends ConsumeOptions {
  readonly groupId: string;
  readonly queue: DeliveryQueue<Waiting>;
  /** By the label of each partition that the latest share held. */
  progress: Map<string, Progress>;
}

function acknowledgedPlace({ queued, unacknowledged }: Progress): Place {
  const [oldest = queued] = unacknowledged;
  return oldest;
}

/** The partitions that a member holds from one rebalance to the next, and how far it has come. */
export class Share {
  /** Whether every partition's leader has answered. */
  isWorking = false;
  private isStarted = false;
  private readonly progress = new Map<string, Progress>();
  private readonly lifetime: AbortController;
  private readonly link: Link;

  constructor(
    private readonly context: Context,
    private readonly group: Group,
    membership: AbortSignal,
  ) {
    this.lifetime = within(membership);
    this.link = new Link(context, this.lifetime.signal);
  }

  get hasEnded(): boolean {
    return this.lifetime.signal.aborted;
  }

  /** Finds the place in each partition, and reads a little. Returns where kafkajs is to go on. */
  async start(labels: readonly string[]): Promise<Cursor[]> {
    await this.awaitAcknowledgements();
    if (labels.length > 0)
      await this.use((cluster, all) =>
        this.place(
          cluster,
          all.filter((each) => labels.includes(labelOf(each))),
        ),
      );
    this.lifetime.signal.throwIfAborted();
    this.group.progress = this.progress;
    this.isWorking = labels.length === 0;
    for (const progress of this.progress.values()) await this.readDirectly(progress);
    this.isStarted = true;
    return [...this.progress.values()].map(({ cursor }) => cursor);
  }

  /** Queues a batch once there is room. Returns the cursor when kafkajs must go on from there. */
  async take(batch: Batch): Promise<Cursor | undefined> {
    const progress = this.progress.get(labelOf({ name: batch.topic, partition: batch.partition }));
    if (!progress || !this.isStarted) return undefined;
    const { cursor } = progress;
    await this.group.queue.allDelivered();
    await this.use((cluster) => cursor.verify(cluster));
    const before = cursor.place;
    if (Number(batch.firstOffset()) !== before.next) {
      // kafkajs starts afresh in silence when its offset has gone, so the cursor has the last word.
      await this.readDirectly(progress);
      return cursor;
    }
    const messages = batch.messages.map((message) => received(cursor.partition, message));
    cursor.advance(messages, Number(batch.lastOffset()) + 1);
    this.enqueue(progress, before, messages);
    return undefined;
  }

  /** Moves past offsets that hold no message for us, such as the markers of transactions. */
  pass(label: string, firstOffset: number, lastOffset: number): void {
    const progress = this.progress.get(label);
    if (!this.isStarted || progress?.queued.next !== firstOffset) return;
    progress.queued = progress.cursor.place = { ...progress.queued, next: lastOffset + 1 };
  }

  /** What was read but not delivered stays unacknowledged, for the partition's next holder. */
  end(): void {
    if (this.hasEnded) return;
    this.lifetime.abort();
    this.group.queue.recall();
  }

  async awaitAcknowledgements(): Promise<void> {
    const waiting = within(this.context.closed);
    await Promise.race([this.group.queue.allAcknowledged(), pause(HANDOVER_MS, waiting.signal)]);
    waiting.abort();
  }

  /** Commits each partition that has moved, up to its first unacknowledged message. */
  async commit(send: (commits: TopicPartitionOffsetAndMetadata[]) => Promise<void>): Promise<void> {
    const moved = [...this.progress.values()]
      .map((progress) => ({ progress, place: acknowledgedPlace(progress) }))
      .filter(({ progress, place }) => place !== progress.committed);
    if (moved.length === 0) return;
    await send(moved.map(({ progress, place }) => commitOf(progress.cursor.partition, place)));
    for (const { progress, place } of moved) progress.committed = place;
  }

  private async place(cluster: Cluster, partitions: Partition[]): Promise<void> {
    const saved = await savedPlaces(cluster, this.group, partitions);
    const starts = await offsetsAt(cluster, partitions, 'start');
    partitions.forEach((partition, index) => {
      const label = labelOf(partition);
      const earlier = this.group.bookmarks ? undefined : this.group.progress.get(label);
      // What this member finished after its last commit need not be done again.
      const own = earlier && acknowledgedPlace(earlier);
      const furthest = own && own.next > (saved[index]?.next ?? -1) ? own : saved[index];
      const place = furthest ?? { next: starts[index] };
      const cursor = new Cursor(partition, place, (gap) => this.report(gap));
      this.progress.set(label, { cursor, unacknowledged: new Set(), queued: place });
    });
  }

  /** Reads without kafkajs's consumer, which cannot get past a batch that it cannot open. */
  private async readDirectly(progress: Progress): Promise<void> {
    const { cursor } = progress;
    do {
      await this.group.queue.allDelivered();
      await this.use(async (cluster) => {
        const page = await cursor.read(cluster);
        this.enqueue(progress, page?.from ?? cursor.place, page?.messages ?? []);
      });
      this.isWorking = true;
    } while (cursor.isObstructed);
  }

  private enqueue(progress: Progress, first: Place, messages: Received[]): void {
    const { unacknowledged, cursor } = progress;
    progress.queued = cursor.place;
    messages.forEach((message, index) => {
      const before = index === 0 ? first : placeAfter(messages[index - 1]);
      unacknowledged.add(before);
      const onAck = (): void => void unacknowledged.delete(before);
      if (!this.hasEnded) this.group.queue.push({ message, onAck });
    });
  }

  /** Throws once the share has ended. */
  private async use(work: (cluster: Cluster, all: Partition[]) => Promise<void>): Promise<void> {
    await this.link.usePatiently(async ({ cluster }) =>
      work(cluster, await partitionsOf(cluster, this.context.settings, this.group.topics)),
    );
    this.lifetime.signal.throwIfAborted();
  }

  private report(gap: Gap): void {
    this.context.settings.log?.warn(gap.description);
    this.group.onGap?.(gap);
  }
}
