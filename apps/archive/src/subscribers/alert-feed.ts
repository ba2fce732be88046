import { Injectable } from '@nestjs/common';
import { filter, firstValueFrom, fromEvent, merge, NEVER, timer } from 'rxjs';
import { type AlertFilter, type AlertRow, History } from '#history';

/** All that one subscriber can hold in memory, however far behind it is. */
const BATCH_SIZE = 100;

export interface AlertBatch {
  readonly alerts: AlertRow[];
  /** Where the next read starts. It moves past the alerts that the filter left out. */
  readonly throughSeq: number;
  readonly isCaughtUp: boolean;
}

/**
 * The history is the only queue: a subscriber is a position in it, and reads at its own pace.
 * Catching up and following are thus the same loop, with no hand-over in which to lose an alert.
 */
@Injectable()
export class AlertFeed {
  constructor(private readonly history: History) {}

  get lastSeq(): number {
    return this.history.alerts.lastSeq();
  }

  /** A new subscriber gets what comes from now on, unless it names an earlier time. */
  startFor({ since }: AlertFilter): number {
    return since ? 0 : this.lastSeq;
  }

  async read(afterSeq: number, alertFilter: AlertFilter): Promise<AlertBatch> {
    const { lastSeq } = this;
    if (afterSeq >= lastSeq) return { alerts: [], throughSeq: afterSeq, isCaughtUp: true };

    const alerts = await this.history.alerts.after(afterSeq, alertFilter, BATCH_SIZE);
    const lastReadSeq = alerts.at(-1)?.seq ?? afterSeq;
    const isCaughtUp = alerts.length < BATCH_SIZE;
    const throughSeq = isCaughtUp ? Math.max(lastSeq, lastReadSeq) : lastReadSeq;
    return { alerts, throughSeq, isCaughtUp };
  }

  /** Resolves when an alert beyond `seq` is stored, the signal aborts or the time is up. */
  async waitBeyond(seq: number, signal: AbortSignal, longestMs?: number): Promise<void> {
    if (this.lastSeq > seq || signal.aborted) return;
    await firstValueFrom(
      merge(
        this.history.stored.pipe(filter(({ lastAlertSeq }) => lastAlertSeq > seq)),
        fromEvent(signal, 'abort'),
        longestMs === undefined ? NEVER : timer(longestMs),
      ),
    );
  }
}
