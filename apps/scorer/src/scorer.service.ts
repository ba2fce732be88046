import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { mergeAll, type Observable } from 'rxjs';
import { Connection, mergeBatches, type Pipeline, scorerGroup, Settings } from '#service';
import type { Delivery } from '#transport';
import { HeartbeatService } from './heartbeat.service.js';
import { LiveModel } from './live-model.js';
import type { Outcome } from './outcome.js';
import { OutcomePublisher } from './outcome-publisher.js';
import { WorkerPool } from './worker-pool.js';

/** A worker idles until the main thread hands it the next. Tasks grow this large only behind a backlog. */
const CUTOUTS_PER_TASK = 64;
/** The transport gathers concurrent calls itself, so no result need wait for an earlier one. */
const PUBLISHING = { maxSize: 256, concurrency: 32 };

interface Judged {
  readonly delivery: Delivery;
  readonly outcome: Outcome;
}

/** Takes each cutout to a score, an alert or a reject. It is acknowledged once they are published. */
@Injectable()
export class ScorerService implements OnApplicationBootstrap, OnModuleDestroy {
  private pipeline: Pipeline | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly connection: Connection,
    private readonly model: LiveModel,
    private readonly pool: WorkerPool,
    private readonly publisher: OutcomePublisher,
    private readonly heartbeat: HeartbeatService,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    await this.pool.warmUp();
    await this.connection.whenOpen('scorer', async () => {
      await this.model.follow();
      const group = scorerGroup(this.settings.workers);
      this.pipeline = this.connection.consume(group, (cutouts) => this.process(cutouts));
      this.heartbeat.start();
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.pipeline?.drain();
  }

  private process(cutouts: Observable<Delivery>): Observable<Delivery[]> {
    const scoring = { maxSize: CUTOUTS_PER_TASK, concurrency: this.settings.workers };
    return cutouts.pipe(
      mergeBatches((batch) => this.judge(batch), scoring),
      mergeAll(),
      mergeBatches((batch) => this.publish(batch), PUBLISHING),
    );
  }

  private async judge(deliveries: Delivery[]): Promise<Judged[]> {
    const outcomes = await this.pool.score(deliveries);
    return deliveries.map((delivery, index) => ({ delivery, outcome: outcomes[index] }));
  }

  private async publish(batch: Judged[]): Promise<Delivery[]> {
    const outcomes = batch.map(({ outcome }) => outcome);
    await this.publisher.publish(outcomes);
    this.heartbeat.count(outcomes);
    return batch.map(({ delivery }) => delivery);
  }
}
