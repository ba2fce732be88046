import type { Consumer, ConsumerGroupJoinEvent, EachBatchPayload } from 'kafkajs';
import { METADATA_OPTIONS, type Client } from './client.js';
import { topicName, type Context } from './context.js';
import type { Cursor } from './cursor.js';
import { isPassing, isRebalance } from './faults.js';
import { MAX_PARTITION_BYTES } from './fetch.js';
import { pause } from './lifetimes.js';
import { labelOf, partitionsOf } from './partitions.js';
import { coordinatorOf } from './places.js';
import { Share, type Group } from './share.js';

const HEARTBEAT_INTERVAL_MS = 1000;
const COMMIT_INTERVAL_MS = 1000;
/** Longer than a rebalance and a request's timeout together. */
const HUNG_AFTER_MS = 45_000;
/** A fetch costs far more than a message in it, so a busy stream is not fetched one by one. */
const MIN_FETCH_INTERVAL_MS = 15;

const OPTIONS = {
  ...METADATA_OPTIONS,
  // How long a killed member keeps its partitions. Brokers allow no less by default.
  sessionTimeout: 6000,
  rebalanceTimeout: 12_000,
  heartbeatInterval: HEARTBEAT_INTERVAL_MS,
  // An idle kafkajs consumer sends heartbeats, and obeys `resume`, only between two fetches.
  maxWaitTimeInMs: HEARTBEAT_INTERVAL_MS,
  maxBytes: 2 * MAX_PARTITION_BYTES,
  maxBytesPerPartition: MAX_PARTITION_BYTES,
  retry: {
    retries: 4,
    initialRetryTime: 100,
    maxRetryTime: 300,
    restartOnFailure: () => Promise.resolve(false),
  },
};

/** One kafkajs consumer, from joining its group to its first failure. */
export class Member {
  private readonly consumer: Consumer;
  private readonly topics: { topic: string }[];
  private share?: Share;
  private fetchedMs = 0;
  private fail: (error: unknown) => void = () => {};

  constructor(
    private readonly context: Context,
    private readonly group: Group,
    private readonly client: Client,
  ) {
    this.consumer = client.kafka.consumer({ ...OPTIONS, groupId: group.groupId });
    this.topics = group.topics.map((topic) => ({ topic: topicName(context.settings, topic) }));
  }

  /** Ends only by failing, as it does when the client is closed. */
  async run(ok: () => void): Promise<void> {
    const { consumer, client } = this;
    const failure = new Promise<never>((_, reject) => (this.fail = reject));
    const hung = new Error('kafkajs has stopped sending heartbeats');
    const watchdog = setTimeout(() => this.fail(hung), HUNG_AFTER_MS);
    client.signal.addEventListener('abort', () => this.fail(client.signal.reason));

    consumer.on(consumer.events.CRASH, ({ payload }) => this.fail(payload.error));
    consumer.on(consumer.events.GROUP_JOIN, (event) => this.takeUp(event));
    consumer.on(consumer.events.REBALANCING, () => void this.commit().catch(() => {}));
    consumer.on(consumer.events.FETCH, () => void (this.fetchedMs = performance.now()));
    consumer.on(consumer.events.HEARTBEAT, () => {
      watchdog.refresh();
      if (this.share?.isWorking) ok();
    });
    consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload }) => {
      const { topic: name, partition, batchSize, firstOffset, lastOffset } = payload;
      if (batchSize > 0 || firstOffset === null) return;
      this.share?.pass(labelOf({ name, partition }), Number(firstOffset), Number(lastOffset));
    });
    try {
      await Promise.race([failure, this.joinAndCommit()]);
    } finally {
      clearTimeout(watchdog);
      this.share?.end();
    }
  }

  stopReading(): void {
    this.share?.end();
    if (this.share) this.pause();
  }

  /** Leaving hands the partitions on at once, with no wait for the session to time out. */
  async leave(): Promise<void> {
    await this.commit();
    // kafkajs spins for ever in any fetcher that starts after `stop`. They start in one go after a
    // rebalance or a change of brokers, so the tick after a fetch has begun is safe.
    await new Promise<void>((resolve) => {
      const unlisten = this.consumer.on(this.consumer.events.FETCH_START, () => {
        unlisten();
        resolve();
      });
    });
    await this.consumer.stop();
  }

  private async joinAndCommit(): Promise<void> {
    const { consumer, client, group } = this;
    // These two name what is wrong, which kafkajs's consumer would not.
    await partitionsOf(client.cluster, this.context.settings, group.topics);
    await coordinatorOf(client.cluster, group.groupId);
    await consumer.connect();
    await consumer.subscribe({
      topics: this.topics.map(({ topic }) => topic),
      fromBeginning: true,
    });
    await consumer.run({ autoCommit: false, eachBatch: (payload) => this.take(payload) });
    for (;;) {
      await pause(COMMIT_INTERVAL_MS, client.signal);
      client.signal.throwIfAborted();
      await this.commit().catch((error: unknown) => {
        if (!isPassing(error)) throw error;
      });
    }
  }

  private takeUp({ payload }: ConsumerGroupJoinEvent): void {
    this.share?.end();
    this.share = undefined;
    this.pause();
    if (this.group.queue.isStopped || this.client.signal.aborted) return;
    const labels = Object.entries(payload.memberAssignment).flatMap(([name, partitions]) =>
      partitions.toSorted((a, b) => a - b).map((partition) => labelOf({ name, partition })),
    );
    this.announce(labels);
    const share = (this.share = new Share(this.context, this.group, this.client.signal));
    share
      .start(labels)
      .then((cursors) => {
        if (share.hasEnded) return;
        for (const cursor of cursors) this.seek(cursor);
        this.consumer.resume(this.topics);
      })
      .catch((error: unknown) => share.hasEnded || this.fail(error));
  }

  private announce(labels: string[]): void {
    const { log } = this.context.settings;
    const { groupId } = this.group;
    if (labels.length > 0)
      return log?.info(`Reading ${labels.join(', ')} for the group ${groupId}`);
    const names = this.topics.map(({ topic }) => topic).join(' and ');
    log?.warn(
      `The group ${groupId} has more members than there are partitions in ${names}, so this one stands idle`,
    );
  }

  /** Holding on to a batch until there is room for it is what keeps kafkajs from fetching more. */
  private async take(payload: EachBatchPayload): Promise<void> {
    const { share } = this;
    if (!share || share.hasEnded || payload.isStale()) return;
    const dueMs = this.fetchedMs + MIN_FETCH_INTERVAL_MS;
    try {
      const astray = await withHeartbeats(share.take(payload.batch), () => payload.heartbeat());
      if (astray) this.seek(astray);
      await payload.heartbeat();
    } catch (error) {
      if (share.hasEnded) return;
      share.end();
      if (!isRebalance(error)) return this.fail(error);
      await share.awaitAcknowledgements();
      throw error;
    }
    if (performance.now() < dueMs) await pause(dueMs - performance.now(), this.client.signal);
  }

  private seek({ partition: { name, partition }, place }: Cursor): void {
    this.consumer.seek({ topic: name, partition, offset: String(place.next) });
  }

  private pause(): void {
    try {
      this.consumer.pause(this.topics);
    } catch {
      // It has crashed, and fetches no more.
    }
  }

  private async commit(): Promise<void> {
    await this.share?.commit((commits) => this.consumer.commitOffsets(commits));
  }
}

/** kafkajs sends no heartbeats of its own while a batch is being handled. */
function withHeartbeats<T>(work: Promise<T>, heartbeat: () => Promise<void>): Promise<T> {
  let timer: NodeJS.Timeout;
  const failure = new Promise<never>((_, reject) => {
    timer = setInterval(() => void heartbeat().catch(reject), HEARTBEAT_INTERVAL_MS / 2);
  });
  return Promise.race([work, failure]).finally(() => clearInterval(timer));
}
