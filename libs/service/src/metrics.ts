import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { Health } from './health.js';

const ALERT_RATE_SOURCES = 1000;

type LagReader = () => Promise<number | null>;

/** Everything on /metrics. docs/operations.md lists it for operators. */
@Injectable()
export class Metrics {
  readonly registry = new Registry();
  private readonly lagByGroup = new Map<string, LagReader>();
  private modelCreatedAt: Date | undefined;
  private sourceCount = 0;
  private alertShare = 0;

  readonly cutouts = this.counter('cutouts', 'Cutouts that the scorer has dealt with', 'status');
  readonly alerts = this.counter('alerts', 'Alerts that the scorer has published');
  readonly rejects = this.counter('rejects', 'Messages that were rejected', 'cause');
  readonly workerFailures = this.counter('worker_failures', 'Workers that died or hung', 'cause');
  readonly stored = this.counter('stored', 'Messages that the archive has stored', 'topic');
  readonly refreshes = this.counter('refreshes', 'Attempts to refresh the model', 'outcome');

  readonly stageSeconds = new Histogram({
    name: 'oddlobe_stage_seconds',
    help: 'Time in each stage: for a cutout, or in publish and store for a batch',
    labelNames: ['stage'],
    buckets: [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 10],
    registers: [this.registry],
  });

  private readonly alertRate = this.gauge('alert_rate', 'Share of the latest sources that alerted');
  private readonly lag = this.gauge('consumer_lag', 'Messages waiting for a group', 'group');
  private readonly modelAge = this.gauge('model_age_seconds', 'Time since the model was fitted');
  private readonly ready = this.gauge('ready', '1 when /health/ready says so, else 0');

  constructor(private readonly health: Health) {
    // The default precision wakes an idle process a hundred times a second.
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 1000 });
  }

  watchLag(group: string, readLag: LagReader): void {
    this.lagByGroup.set(group, readLag);
  }

  /** Keeps a moving average over about the latest thousand sources. */
  observeSource(alerted: boolean): void {
    this.sourceCount = Math.min(this.sourceCount + 1, ALERT_RATE_SOURCES);
    this.alertShare += (Number(alerted) - this.alertShare) / this.sourceCount;
  }

  watchModel(createdAt: Date): void {
    this.modelCreatedAt = createdAt;
  }

  async render(): Promise<string> {
    this.alertRate.set(this.alertShare);
    this.ready.set(this.health.problems.length === 0 ? 1 : 0);
    if (this.modelCreatedAt) this.modelAge.set((Date.now() - this.modelCreatedAt.getTime()) / 1000);
    await Promise.all(
      [...this.lagByGroup].map(async ([group, readLag]) =>
        this.lag.set({ group }, (await readLag()) ?? NaN),
      ),
    );
    return this.registry.metrics();
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    const registers = [this.registry];
    return new Counter({ name: `oddlobe_${name}_total`, help, labelNames, registers });
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `oddlobe_${name}`, help, labelNames, registers: [this.registry] });
  }
}
