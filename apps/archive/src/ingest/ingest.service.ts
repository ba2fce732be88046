import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { type Observable, Subject } from 'rxjs';
import { History } from '#history';
import {
  ARCHIVE_GROUP,
  Connection,
  mergeBatches,
  Metrics,
  type Pipeline,
  Retries,
  Settings,
} from '#service';
import type { Delivery } from '#transport';
import { Bookmarks } from './bookmarks.js';
import { type Batch, decodeBatch } from './decode-batch.js';

const MAX_BATCH_SIZE = 2048;
/** A commit costs about the same whatever it holds, so under load they are kept apart. */
const MAX_REST_MS = 80;
/** Embedded, senders and alerts wait for each commit. On Kafka the topics have them already. */
const REST_MS_PER_MESSAGE = { embedded: 0.75, kafka: 1.5 };

/** Moves scores, alerts and rejects into the history. Each is acknowledged once it is committed. */
@Injectable()
export class IngestService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly batches = new Subject<Batch>();
  /** Each batch after its commit, and before it is acknowledged. */
  readonly committed: Observable<Batch> = this.batches.asObservable();
  private pipeline: Pipeline | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly connection: Connection,
    private readonly history: History,
    private readonly bookmarks: Bookmarks,
    private readonly retries: Retries,
    private readonly metrics: Metrics,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    await this.connection.whenOpen('archive', () => {
      const msPerValue = REST_MS_PER_MESSAGE[this.settings.brokers ? 'kafka' : 'embedded'];
      const storing = mergeBatches((batch: Delivery[]) => this.store(batch), {
        maxSize: MAX_BATCH_SIZE,
        rest: { msPerValue, maxMs: MAX_REST_MS },
      });
      this.pipeline = this.connection.consume(
        { ...ARCHIVE_GROUP, ...this.bookmarks.options() },
        storing,
      );
    });
  }

  /** A phase later than the scorer, whose last results must still find a taker. */
  async beforeApplicationShutdown(): Promise<void> {
    await this.pipeline?.drain();
  }

  private async store(deliveries: Delivery[]): Promise<Delivery[]> {
    const stopTimer = this.metrics.stageSeconds.startTimer({ stage: 'store' });
    const batch = await decodeBatch(deliveries);
    const state = this.bookmarks.stateAfter(deliveries);
    await this.retries.persist('storing', () => this.history.store({ ...batch, state }));
    stopTimer();
    this.record(batch);
    this.batches.next(batch);
    return deliveries;
  }

  private record({ scores, alerts, rejects }: Batch): void {
    this.metrics.stored.inc({ topic: 'scores' }, scores.length);
    this.metrics.stored.inc({ topic: 'alerts' }, alerts.length);
    this.metrics.stored.inc({ topic: 'rejects' }, rejects.length);
  }
}
