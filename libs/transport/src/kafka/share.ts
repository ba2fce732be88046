import type { DeliveryQueue, Waiting } from '../delivery-queue.js';
import type { Received } from '../transport.js';
import type { Context } from './context.js';
import { within } from './lifetimes.js';
import { Link } from './link.js';
import type { Position } from './positions.js';
import { readPartitions } from './read-partitions.js';

interface Progress {
  /** In the order read, so the first is the oldest. */
  readonly unacknowledged: Set<string>;
  committed?: bigint;
}

/** The partitions that a member holds from one rebalance to the next, and how far it has come. */
export class Share {
  private readonly progress: Map<Position, Progress>;
  private readonly reading: AbortController;

  constructor(
    { settings, troubles, closed }: Context,
    positions: readonly Position[],
    private readonly queue: DeliveryQueue<Waiting>,
  ) {
    this.progress = new Map(positions.map((position) => [position, { unacknowledged: new Set() }]));
    this.reading = within(closed);
    if (positions.length === 0 || queue.isStopped) return;

    const sink = {
      log: settings.log,
      room: () => queue.allDelivered(),
      accept: this.accept.bind(this),
    };
    const names = [...new Set(positions.map(({ name }) => name))].join(', ');
    void new Link(settings, this.reading.signal).keepDoing(
      `Reading ${names} from Kafka`,
      troubles,
      (connection, ok) => readPartitions(connection, positions, { ...sink, ok }),
    );
  }

  /** What was read but not delivered stays unacknowledged, for the partition's next holder. */
  stopReading(): void {
    this.reading.abort();
    this.queue.recall();
  }

  /** Commits each partition that has moved, up to its first unacknowledged message. */
  async commit(send: (positions: Position[]) => Promise<void>): Promise<void> {
    const moved = [...this.progress]
      .map(([position, progress]) => {
        const [oldest = position.offset] = progress.unacknowledged;
        return { ...position, offset: BigInt(oldest), progress };
      })
      .filter(({ offset, progress }) => offset !== progress.committed);
    if (moved.length > 0) await send(moved);
    for (const { offset, progress } of moved) progress.committed = offset;
  }

  private accept(messages: Received[], position: Position): void {
    const unacknowledged = this.progress.get(position)?.unacknowledged;
    for (const message of messages) {
      const { offset } = message;
      unacknowledged?.add(offset);
      this.queue.push({ message, onAck: () => unacknowledged?.delete(offset) });
    }
  }
}
