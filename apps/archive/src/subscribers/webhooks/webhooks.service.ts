import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { EMPTY, type Observable, retry, Subscription, timer } from 'rxjs';
import { messageOf } from '#common';
import { History } from '#history';
import { Log, readConfigFile, Settings } from '#service';
import { AlertFeed } from '../alert-feed.js';
import { Cursor } from './cursor.js';
import { Endpoint, isGone } from './endpoint.js';
import { sendAlerts, sendDigests, type Subscriber } from './subscriber.js';
import { WebhookMetrics } from './webhook-metrics.js';
import { type Webhook, webhooksFile } from './webhook-schema.js';

const HISTORY_RETRY_MS = 5000;

const PLAIN_SECRET_WARNING =
  'Standard Webhooks libraries expect whsec_ and base64, and this secret is plain text. ' +
  'To verify with one, give it whsec_ followed by the base64 of the text';

/** Runs one stream for each webhook. They share nothing, so a dead endpoint stops only its own. */
@Injectable()
export class WebhooksService implements OnModuleInit, OnModuleDestroy {
  private readonly streams = new Subscription();
  private readonly endpoints: Endpoint[] = [];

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
    this.streams.unsubscribe();
    await Promise.all(this.endpoints.map((endpoint) => endpoint.settle()));
  }

  private async start(webhook: Webhook, pageUrl: URL | undefined): Promise<void> {
    const { feed } = this;
    const { name, filter, digest, secret } = webhook;
    const log = this.log.child({ webhook: name });
    if (secret?.isPlainText) log.warn(PLAIN_SECRET_WARNING);

    const cursor = await Cursor.open(this.history, name, feed.startFor(filter), log);
    const endpoint = new Endpoint(webhook, log, this.metrics);
    const subscriber: Subscriber = { webhook, feed, cursor, endpoint, pageUrl };
    const stream = digest ? sendDigests(subscriber, digest) : sendAlerts(subscriber);
    log.info({ afterSeq: cursor.position.seq }, 'webhook started');
    this.endpoints.push(endpoint);
    this.streams.add(
      stream.pipe(retry({ delay: (error) => restartAfter(error, log) })).subscribe(),
    );
  }
}

/** A stream fails when its endpoint is gone, or when the history does, which recovers by itself. */
function restartAfter(error: unknown, log: Log): Observable<unknown> {
  if (isGone(error)) {
    log.error('webhook answered 410 Gone: it keeps its place, and gets no more until a restart');
    return EMPTY;
  }
  log.warn({ cause: messageOf(error) }, 'webhook waits for the history');
  return timer(HISTORY_RETRY_MS);
}
