import { Injectable } from '@nestjs/common';
import { Counter, Gauge } from 'prom-client';
import { Metrics } from '#service';

export type Outcome = 'delivered' | 'failed' | 'skipped';

@Injectable()
export class WebhookMetrics {
  private readonly attempts: Counter;
  private readonly failing: Gauge;

  constructor({ registry }: Metrics) {
    this.attempts = new Counter({
      name: 'oddlobe_webhook_attempts_total',
      help: 'Requests to a webhook',
      labelNames: ['webhook', 'outcome'],
      registers: [registry],
    });
    this.failing = new Gauge({
      name: 'oddlobe_webhook_failing',
      help: '1 while the last request to a webhook has failed, else 0',
      labelNames: ['webhook'],
      registers: [registry],
    });
  }

  watch(webhook: string): void {
    this.failing.set({ webhook }, 0);
  }

  count(webhook: string, outcome: Outcome): void {
    this.attempts.inc({ webhook, outcome });
    this.failing.set({ webhook }, outcome === 'failed' ? 1 : 0);
  }
}
