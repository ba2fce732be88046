import { ConflictException, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { catchError, defer, EMPTY, exhaustMap, filter, type Observable, switchMap } from 'rxjs';
import { type RefreshOutcome, samplesForRefresh } from '#detector';
import { History } from '#history';
import { Health, Log, Metrics, Schedule, Settings, Shutdown } from '#service';
import { ActiveModel } from './active-model.js';
import { inThread } from './threads.js';
import { Redescription } from './redescription.js';
import type { RefitTask } from './refit.worker.js';

const LAST_REFRESH_KEY = 'model.lastRefresh';
const LONGEST_CHECK_INTERVAL_SECONDS = 5;

interface LastRefresh {
  readonly atMs: number;
  readonly sourceSeq: number;
  /** The fingerprint of the labels that stood then. 0.1.0 learnt from none, and stored none. */
  readonly labels?: string;
}

export interface RefreshResult {
  readonly accepted: boolean;
  readonly reason: string;
  readonly model: string | null;
}

/** Fits the live model to the recent history and the labels, on a schedule or on request. */
@Injectable()
export class RefreshService implements OnApplicationBootstrap {
  private last!: LastRefresh;

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly active: ActiveModel,
    private readonly redescription: Redescription,
    private readonly health: Health,
    private readonly schedule: Schedule,
    private readonly shutdown: Shutdown,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    // Stored, so that frequent restarts do not put a refresh off for ever.
    const stored = await this.history.state.get<LastRefresh>(LAST_REFRESH_KEY);
    if (stored) this.last = stored;
    else await this.startInterval();

    this.schedule
      .every(Math.min(this.settings.refreshInterval, LONGEST_CHECK_INTERVAL_SECONDS))
      .pipe(
        filter(() => this.isDue()),
        exhaustMap(() => this.refreshIfWorthwhile()),
      )
      .subscribe();
  }

  refresh(): Promise<RefreshResult> {
    this.health.assertReady();
    return this.active.inTurn(async () => {
      if (this.active.pinned) {
        throw new ConflictException(
          'The model is pinned by a rollback: run `oddlobe model resume`',
        );
      }
      await this.startInterval();
      const { candidate, accepted, reason, checks } = await this.refit();
      if (candidate) await this.active.add(candidate, { reason, checks, heldBack: !accepted });
      if (candidate && accepted) await this.active.activate(candidate.id, { pinned: false });

      const result = { accepted, reason, model: candidate?.id ?? null };
      this.metrics.refreshes.inc({ outcome: accepted ? 'accepted' : 'held-back' });
      if (accepted) this.log.info({ ...result, checks }, 'refreshed the model');
      else this.log.warn({ ...result, checks }, 'held a refresh back');
      return result;
    });
  }

  private refreshIfWorthwhile(): Observable<RefreshResult> {
    return defer(() => this.hasNews()).pipe(
      filter(Boolean),
      switchMap(() => this.refresh()),
      catchError((err: unknown) => {
        if (this.shutdown.signal.aborted || this.active.pinned) return EMPTY;
        this.metrics.refreshes.inc({ outcome: 'failed' });
        this.log.error({ err }, 'a refresh failed');
        return EMPTY;
      }),
    );
  }

  /** While the history is described again, a refresh would see only its oldest part and labels. */
  private isDue(): boolean {
    return (
      !this.active.pinned &&
      !this.redescription.progress &&
      this.health.problems.length === 0 &&
      Date.now() - this.last.atMs >= 1000 * this.settings.refreshInterval
    );
  }

  private async hasNews(): Promise<boolean> {
    const { sourceSeq, labels = '' } = this.last;
    return (
      this.history.sources.lastSeq() - sourceSeq >= this.settings.refreshMinSources ||
      (await this.history.learning.labelsFingerprint()) !== labels
    );
  }

  private async startInterval(): Promise<void> {
    const labels = await this.history.learning.labelsFingerprint();
    this.last = { atMs: Date.now(), sourceSeq: this.history.sources.lastSeq(), labels };
    await this.history.state.set(LAST_REFRESH_KEY, this.last);
  }

  private async refit(): Promise<RefreshOutcome> {
    const { alertRate, refreshReferences: maxReferences, refreshWindow } = this.settings;
    const current = this.active.model;
    const seed = this.last.sourceSeq;
    const samples = await this.history.sources.sampleForRefresh({
      bank: current.bankId,
      count: samplesForRefresh(maxReferences),
      recentWindow: refreshWindow,
      seed,
    });
    const labelled = await this.history.learning.labelled(current.bankId);
    const task: RefitTask = { current, samples, labelled, alertRate, maxReferences, seed };
    return inThread('refresh/refit.worker.js', task, this.shutdown.signal);
  }
}
