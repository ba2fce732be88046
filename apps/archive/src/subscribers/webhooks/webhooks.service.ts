import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { messageOf } from '#common';
import { History } from '#history';
import { Log, readConfigFile, Settings } from '#service';
import { AlertFeed } from '../alert-feed.js';
import { Cursor } from './cursor.js';
import { Endpoint } from './endpoint.js';
import { sendNextAlerts, sendNextDigest, type Subscriber } from './subscriber.js';
import { WebhookMetrics } from './webhook-metrics.js';
import { type Webhook, webhooksFile } from './webhook-schema.js';

const HISTORY_RETRY_MS = 5000;

/** Runs one loop for each webhook. They share nothing, so a dead endpoint stops only its own. */
@Injectable()
export class WebhooksService implements OnModuleInit, OnModuleDestroy {
  private readonly running: { endpoint: Endpoint; ended: Promise<void> }[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly feed: AlertFeed,
    private readonly log: Log,
    private readonly metrics: WebhookMetrics,
  ) {}

  /** Comes before the archive takes messages, so a new webhook has its place before any alert. */
  async onModuleInit(): Promise<void> {
    if (!this.settings.webhooks) return;
    const { webhooks, pageUrl } = await readConfigFile(this.settings.webhooks, webhooksFile);
    for (const webhook of webhooks) await this.start(webhook, pageUrl);
  }

  async onModuleDestroy(): Promise<void> {
    for (const { endpoint } of this.running) endpoint.stop();
    await Promise.all(this.running.map(({ ended }) => ended));
  }

  private async start(webhook: Webhook, pageUrl: URL | undefined): Promise<void> {
    const { feed } = this;
    const { name, filter, digest } = webhook;
    const log = this.log.child({ webhook: name });
    const cursor = await Cursor.open(this.history, name, feed.startFor(filter));
    const endpoint = new Endpoint(webhook, log, this.metrics);
    const subscriber: Subscriber = { feed, filter, cursor, endpoint, pageUrl };
    const sendNext = (): Promise<void> =>
      digest ? sendNextDigest(subscriber, digest) : sendNextAlerts(subscriber);

    log.info({ afterSeq: cursor.position.seq }, 'webhook started');
    this.running.push({ endpoint, ended: repeat(sendNext, endpoint.stopping, log) });
  }
}

/** Only the history can fail a step, and it recovers by itself. */
async function repeat(step: () => Promise<void>, signal: AbortSignal, log: Log): Promise<void> {
  while (!signal.aborted) {
    try {
      await step();
    } catch (error) {
      if (signal.aborted) return;
      log.warn({ cause: messageOf(error) }, 'webhook waits for the history');
      await sleep(HISTORY_RETRY_MS, undefined, { signal }).catch(() => undefined);
    }
  }
}
