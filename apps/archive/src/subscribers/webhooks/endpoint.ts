import { setTimeout as sleep } from 'node:timers/promises';
import { concatWith, defer, type Observable, retry, throwError, timer } from 'rxjs';
import { backoffMs, messageOf } from '#common';
import type { Log } from '#service';
import { type Envelope, postNotice, RefusedError } from './post-notice.js';
import type { WebhookMetrics } from './webhook-metrics.js';
import type { Webhook } from './webhook-schema.js';

const BACKOFF = { firstMs: 1000, longestMs: 300_000 };
/** Slack allows a webhook one post a second. */
const SLACK_PAUSE_MS = 1000;
/** A request under way at shutdown has this long to finish, or is sent again after the restart. */
const GRACE_MS = 2000;
const GONE = 410;
const CONTENT_TOO_LARGE = 413;

const isRefusal = (error: unknown, status: number): boolean =>
  error instanceof RefusedError && error.status === status;

/** The receiver has said that it wants no more, as Slack does for an archived channel. */
export const isGone = (error: unknown): boolean => isRefusal(error, GONE);

/** The receiving end of a webhook, which may be down for any length of time. */
export class Endpoint {
  private readonly breaker = new AbortController();
  private readonly pauseMs: number;
  private underWay: Promise<void> | undefined;

  constructor(
    private readonly webhook: Webhook,
    private readonly log: Log,
    private readonly metrics: WebhookMetrics,
  ) {
    this.pauseMs = webhook.format === 'slack' ? SLACK_PAUSE_MS : 0;
    metrics.watch(webhook.name);
  }

  /**
   * Tries until the notice is dealt with, runs `record`, and completes when the next may follow.
   * Its only error is one that `isGone`.
   */
  deliver(envelope: Envelope, record: () => Promise<void>): Observable<unknown> {
    return defer(() => (this.underWay = this.attempt(envelope).then(record))).pipe(
      retry({ delay: (error: unknown, failures) => this.backOff(error, failures) }),
      concatWith(this.pauseMs > 0 ? timer(this.pauseMs) : []),
    );
  }

  /** After unsubscribing: lets a request finish and be recorded, so that it is not sent twice. */
  async settle(): Promise<void> {
    void sleep(GRACE_MS, undefined, { ref: false }).then(() => this.breaker.abort());
    await Promise.allSettled([this.underWay]);
  }

  private async attempt(envelope: Envelope): Promise<void> {
    try {
      await postNotice(this.webhook, envelope, this.breaker.signal);
      this.metrics.count(this.webhook.name, 'delivered');
    } catch (error) {
      // Any other refusal may be the receiver's own fault, and must not cost it an alert.
      if (!isRefusal(error, CONTENT_TOO_LARGE)) throw error;
      this.metrics.count(this.webhook.name, 'skipped');
      this.log.error(
        { id: envelope.id },
        'webhook refused a notice as too large, so it is skipped',
      );
    }
  }

  private backOff(error: unknown, failures: number): Observable<unknown> {
    this.metrics.count(this.webhook.name, 'failed');
    if (isGone(error)) return throwError(() => error);

    const askedMs = error instanceof RefusedError ? error.retryAfterMs : 0;
    const retryInMs = Math.max(askedMs, this.pauseMs, backoffMs(failures, BACKOFF));
    this.log.warn({ cause: messageOf(error), failures, retryInMs }, 'webhook failed');
    return timer(retryInMs);
  }
}
