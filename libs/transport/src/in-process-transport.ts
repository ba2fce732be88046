import { concat, defer, EMPTY, filter, Subject, type Observable } from 'rxjs';
import { DeliveryQueue, type Waiting } from './delivery-queue.js';
import { FlightWindow } from './flight-window.js';
import { ownLimitBytes } from './size-limits.js';
import { Transport, TransportFullError } from './transport.js';
import type {
  ConsumeOptions,
  Consumer,
  FollowOptions,
  Message,
  OwnTopic,
  Received,
  Topic,
} from './transport.js';

const MAX_CUTOUT_BYTES_HELD = 128 * 1024 * 1024;
const STOPPING = 'The monitor is stopping';

interface Pending extends Waiting {
  readonly fail: (error: Error) => void;
}

interface Group {
  readonly topics: readonly Topic[];
  readonly queue: DeliveryQueue<Pending>;
}

/**
 * Carries messages within one process. It keeps no log, so a message counts as published only
 * once its consumers have acknowledged it.
 */
export class InProcessTransport extends Transport {
  private readonly groups = new Map<string, Group>();
  private readonly published = new Subject<Received>();
  private readonly models = new Map<string, Received>();
  private readonly cutouts: FlightWindow;
  private nextOffset = 0;
  private isClosed = false;

  /** `capacity` is the number of cutouts that may await their acknowledgement. */
  constructor({ capacity = 1024 }: { capacity?: number } = {}) {
    super();
    this.cutouts = new FlightWindow({
      maxInFlight: capacity,
      maxInFlightBytes: MAX_CUTOUT_BYTES_HELD,
    });
  }

  open(): Promise<void> {
    return Promise.resolve();
  }

  async publish(messages: readonly Message[]): Promise<void> {
    for (const topic of new Set(messages.map(({ topic }) => topic))) this.checkRoom(topic);
    await Promise.all(messages.map((message) => this.send(message)));
  }

  consume(options: ConsumeOptions): Consumer {
    if (this.groups.get(options.group)?.queue.isStopped === false) {
      throw new Error(`The group ${options.group} already has its one consumer in this process`);
    }
    const queue = new DeliveryQueue<Pending>(options);
    this.groups.set(options.group, { topics: options.topics, queue });
    return { deliveries: queue.deliveries, stop: () => stop(queue) };
  }

  follow(topic: Topic, { since, onCaughtUp }: FollowOptions = {}): Observable<Received> {
    const kept = defer(() => [...this.models.values()]);
    const caughtUp = defer(() => {
      // Deferred until the live messages are subscribed to, since the callback may publish one.
      if (onCaughtUp) queueMicrotask(onCaughtUp);
      return EMPTY;
    });
    return concat(kept, caughtUp, this.published).pipe(
      filter((message) => message.topic === topic && message.timestampMs >= Number(since ?? 0)),
    );
  }

  lag(group: string): Promise<number> {
    return Promise.resolve(this.groups.get(group)?.queue.size ?? 0);
  }

  maxMessageBytes(topic: OwnTopic): number {
    return ownLimitBytes(topic);
  }

  problem(): string | undefined {
    return this.isClosed ? STOPPING : undefined;
  }

  close(): Promise<void> {
    this.isClosed = true;
    for (const { queue } of this.groups.values()) void stop(queue);
    this.published.complete();
    return Promise.resolve();
  }

  private checkRoom(topic: Topic): void {
    const queues = this.queuesOf(topic);
    if (this.isClosed || queues.some((queue) => queue.isStopped))
      throw new TransportFullError(STOPPING);
    if (topic !== 'cutouts') return;
    // With no consumer, success would acknowledge a cutout that nobody keeps.
    if (queues.length === 0) throw new TransportFullError('The scorer has not started yet');
    if (this.cutouts.isFull) throw new TransportFullError('Too many cutouts await scoring');
  }

  private async send(sent: Message): Promise<void> {
    const offset = String(this.nextOffset++);
    const message = { ...sent, partition: 0, offset, timestampMs: Date.now() };
    const leave = sent.topic === 'cutouts' ? this.cutouts.enter(sent, () => {}) : undefined;
    if (sent.topic === 'models') this.keep(message);
    this.published.next(message);
    const acknowledgements = this.queuesOf(sent.topic).map(
      (queue) => new Promise<void>((onAck, fail) => queue.push({ message, onAck, fail })),
    );
    await Promise.all(acknowledgements).finally(leave);
  }

  private keep(message: Received): void {
    const key = String(message.key);
    this.models.delete(key);
    if (message.value) this.models.set(key, message);
  }

  private queuesOf(topic: Topic): DeliveryQueue<Pending>[] {
    const groups = [...this.groups.values()].filter(({ topics }) => topics.includes(topic));
    return groups.map(({ queue }) => queue);
  }
}

function stop(queue: DeliveryQueue<Pending>): Promise<void> {
  for (const { fail } of queue.recall()) fail(new TransportFullError(STOPPING));
  queue.stop();
  return queue.allAcknowledged();
}
