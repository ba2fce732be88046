import { setTimeout as sleep } from 'node:timers/promises';
import { backoffMs } from '#common';
import { note } from '../output/text.js';
import { BusyError, UnreachableError } from './errors.js';

const BACKOFF = { firstMs: 200, longestMs: 3000 };
/** A monitor that has never answered is more likely a wrong address than a restart. */
const FIRST_CONTACT_MS = 5000;
const NOTE_EVERY_MS = 30_000;

/** Waits out a busy monitor however long it takes, and an absent one up to a limit. */
export class Patience {
  private hasAnswered = false;
  private absentSinceMs: number | undefined;
  private notedMs = -Infinity;

  constructor(
    private readonly limitSeconds: number,
    private readonly signal?: AbortSignal,
  ) {}

  /** Repeats `attempt` until it succeeds or fails for good. Concurrent calls share the limit. */
  async retry<T>(attempt: () => Promise<T>): Promise<T> {
    for (let failures = 1; ; failures++) {
      try {
        const result = await attempt();
        this.markPresent();
        return result;
      } catch (error) {
        const waitMs = Math.max(this.tolerate(error), backoffMs(failures, BACKOFF));
        await sleep(waitMs, undefined, { signal: this.signal });
      }
    }
  }

  /** Returns the least time to wait, or throws when waiting will not help. */
  private tolerate(error: unknown): number {
    if (error instanceof BusyError) this.markPresent();
    else if (!(error instanceof UnreachableError) || this.isSpent()) throw error;

    if (performance.now() - this.notedMs > NOTE_EVERY_MS) {
      this.notedMs = performance.now();
      note(`waiting: ${error.message}`);
    }
    return error instanceof BusyError ? error.retryAfterMs : 0;
  }

  private markPresent(): void {
    this.hasAnswered = true;
    this.absentSinceMs = undefined;
  }

  private isSpent(): boolean {
    this.absentSinceMs ??= performance.now();
    const absentMs = performance.now() - this.absentSinceMs;
    const limitMs = 1000 * this.limitSeconds;
    const isLikelyWrong = !this.hasAnswered && Number.isFinite(limitMs);
    return absentMs >= (isLikelyWrong ? Math.min(limitMs, FIRST_CONTACT_MS) : limitMs);
  }
}
