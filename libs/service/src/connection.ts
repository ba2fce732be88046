import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { OperatorFunction } from 'rxjs';
import { type ConsumeOptions, type Delivery, Transport } from '#transport';
import { Health } from './health.js';
import { Metrics } from './metrics.js';
import { Retries } from './retries.js';
import { Schedule } from './schedule.js';
import { Settings } from './settings.js';
import { Shutdown } from './shutdown.js';

const PART = 'transport';
const CHECK_EVERY_SECONDS = 1;
const LAG_TIMEOUT_MS = 2000;

export interface Pipeline {
  /** Takes no more messages, and resolves when those in flight are done and committed. */
  drain(): Promise<void>;
}

/** Opens the transport, however long the broker takes to appear, and reports on it from then on. */
@Injectable()
export class Connection implements OnApplicationShutdown {
  private opening: Promise<void> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly transport: Transport,
    private readonly health: Health,
    private readonly retries: Retries,
    private readonly schedule: Schedule,
    private readonly shutdown: Shutdown,
    private readonly metrics: Metrics,
  ) {}

  /**
   * Starts a part that needs the transport. On Kafka this returns at once, so that the service
   * can say on /health/ready what it waits for.
   */
  async whenOpen(part: string, start: () => Promise<void> | void): Promise<void> {
    this.health.expect(part);
    const stopping = this.shutdown.signal;
    const started = (this.opening ??= this.open())
      .then(() => this.retries.persist(part, async () => start(), stopping))
      .catch((error: unknown) => {
        if (!stopping.aborted) throw error;
      });
    if (!this.settings.brokers) await started;
  }

  /** Runs a group's messages through `process`, which emits them in batches once they are done. */
  consume(options: ConsumeOptions, process: OperatorFunction<Delivery, Delivery[]>): Pipeline {
    this.shutdown.signal.throwIfAborted();
    const consumer = this.transport.consume(options);
    this.metrics.watchLag(options.group, () => this.lag(options));
    const finished = consumer.deliveries
      .pipe(process)
      .forEach((done) => done.forEach((delivery) => delivery.ack()));
    return {
      drain: async () => void (await Promise.all([consumer.stop(), finished])),
    };
  }

  /** Messages that wait for a group, or null when the broker does not say in time. */
  lag({ group, topics }: ConsumeOptions): Promise<number | null> {
    const timeout = sleep(LAG_TIMEOUT_MS, null, { ref: false });
    return Promise.race([this.transport.lag(group, topics).catch(() => null), timeout]);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.transport.close();
  }

  private async open(): Promise<void> {
    const stopping = this.shutdown.signal;
    await this.retries.persist(PART, () => this.transport.open(), stopping);
    stopping.throwIfAborted();
    this.schedule
      .every(CHECK_EVERY_SECONDS)
      .subscribe(() => this.health.report(PART, this.transport.problem()));
  }
}
