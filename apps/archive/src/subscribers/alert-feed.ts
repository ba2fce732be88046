import { Injectable } from '@nestjs/common';
import {
  concat,
  concatMap,
  defer,
  EMPTY,
  expand,
  first,
  last,
  NEVER,
  type Observable,
  type ObservableInput,
  race,
  startWith,
  timer,
} from 'rxjs';
import { type AlertFilter, type AlertRow, History } from '#history';

/** All that one subscriber can hold in memory, however far behind it is. */
const BATCH_SIZE = 100;

export interface AlertBatch {
  readonly alerts: AlertRow[];
  /** Where the next read starts. It moves past the alerts that the filter left out. */
  readonly throughSeq: number;
  readonly isCaughtUp: boolean;
}

interface Follower {
  readonly afterSeq: number;
  readonly filter: AlertFilter;
  /** The next batch is read only when this has completed, so the follower sets the pace. */
  readonly take: (batch: AlertBatch) => ObservableInput<unknown>;
  /** After a silence this long the follower gets an empty batch. */
  readonly longestSilenceMs?: number;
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

  /** What is stored now, and then it completes. */
  backlog(afterSeq: number, filter: AlertFilter): Observable<AlertBatch> {
    return defer(() => this.read(afterSeq, filter)).pipe(
      expand(({ isCaughtUp, throughSeq }) => (isCaughtUp ? EMPTY : this.read(throughSeq, filter))),
    );
  }

  /** What is stored now and all that follows, until unsubscribed. */
  follow({ afterSeq, filter, take, longestSilenceMs }: Follower): Observable<AlertBatch> {
    const silence = longestSilenceMs === undefined ? NEVER : timer(longestSilenceMs);
    return defer(() => this.read(afterSeq, filter)).pipe(
      expand((batch) =>
        concat(take(batch), race(this.storedBeyond(batch.throughSeq), silence)).pipe(
          last(),
          concatMap(() => this.read(batch.throughSeq, filter)),
        ),
      ),
    );
  }

  private async read(afterSeq: number, filter: AlertFilter): Promise<AlertBatch> {
    const { lastSeq } = this;
    if (afterSeq >= lastSeq) return { alerts: [], throughSeq: afterSeq, isCaughtUp: true };

    const alerts = await this.history.alerts.after(afterSeq, filter, BATCH_SIZE);
    const lastReadSeq = alerts.at(-1)?.seq ?? afterSeq;
    const isCaughtUp = alerts.length < BATCH_SIZE || lastReadSeq >= lastSeq;
    const throughSeq = isCaughtUp ? Math.max(lastSeq, lastReadSeq) : lastReadSeq;
    return { alerts, throughSeq, isCaughtUp };
  }

  /** Emits once, as soon as there is an alert beyond `seq`. */
  private storedBeyond(seq: number): Observable<unknown> {
    return this.history.stored.pipe(
      startWith(null),
      first(() => this.lastSeq > seq),
    );
  }
}
