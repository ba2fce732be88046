import { setTimeout as sleep } from 'node:timers/promises';
import { backoffMs, messageOf } from '#common';
import { type Log } from '#service';
import { type Envelope, postNotice, RefusedError } from './post-notice.js';
import type { WebhookMetrics } from './webhook-metrics.js';
import type { Webhook } from './webhook-schema.js';

const BACKOFF = { firstMs: 1000, longestMs: 300_000 };
/** A request under way at shutdown has this long to finish, or is sent again after the restart. */
const GRACE_MS = 2000;
const CONTENT_TOO_LARGE = 413;

/** The receiving end of a webhook, which may be down for any length of time. */
export class Endpoint {
  private readonly stopper = new AbortController();
  private readonly breaker = new AbortController();

  readonly stopping: AbortSignal = this.stopper.signal;

  constructor(
    private readonly webhook: Webhook,
    private readonly log: Log,
    private readonly metrics: WebhookMetrics,
  ) {
    metrics.watch(webhook.name);
  }

  /** Resolves once the notice is dealt with, and rejects only after `stop`. */
  async deliver(envelope: Envelope): Promise<void> {
    for (let failures = 1; ; failures++) {
      this.stopping.throwIfAborted();
      try {
        await postNotice(this.webhook, envelope, this.breaker.signal);
        if (failures > 1) this.log.info('webhook works again');
        return this.metrics.count(this.webhook.name, 'delivered');
      } catch (error) {
        this.stopping.throwIfAborted();
        // Any other refusal may be the receiver's own fault, and must not cost it an alert.
        const isHopeless = error instanceof RefusedError && error.status === CONTENT_TOO_LARGE;
        if (isHopeless) return this.skip(envelope);
        await this.backOff(error, failures);
      }
    }
  }

  stop(): void {
    this.stopper.abort();
    setTimeout(() => this.breaker.abort(), GRACE_MS).unref();
  }

  private skip({ id }: Envelope): void {
    this.metrics.count(this.webhook.name, 'skipped');
    this.log.error({ id }, 'webhook refused a notice as too large, so it is skipped');
  }

  private async backOff(error: unknown, failures: number): Promise<void> {
    const askedMs = error instanceof RefusedError ? error.retryAfterMs : 0;
    const retryInMs = Math.max(askedMs, backoffMs(failures, BACKOFF));
    this.metrics.count(this.webhook.name, 'failed');
    this.log.warn({ cause: messageOf(error), failures, retryInMs }, 'webhook failed');
    await sleep(retryInMs, undefined, { signal: this.stopping });
  }
}
