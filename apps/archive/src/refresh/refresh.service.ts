import {
  ConflictException,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { Piscina } from 'piscina';
import { exhaustMap, filter } from 'rxjs';
import { type RefreshOutcome, samplesForRefresh } from '#detector';
import { History } from '#history';
import { packageFile } from '#common';
import { Health, Log, Metrics, Schedule, Settings, Shutdown } from '#service';
import { ActiveModel } from './active-model.js';
import type { RefitTask } from './refit.worker.js';

const LAST_REFRESH_KEY = 'model.lastRefresh';
const LONGEST_CHECK_INTERVAL_SECONDS = 5;

interface LastRefresh {
  readonly atMs: number;
  readonly sourceSeq: number;
}

export interface RefreshResult {
  readonly accepted: boolean;
  readonly reason: string;
  readonly model: string | null;
}

/** Changes the model, on a schedule or on request, one change at a time. */
@Injectable()
export class RefreshService implements OnApplicationBootstrap, OnModuleDestroy {
  private last!: LastRefresh;
  private change: Promise<unknown> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly active: ActiveModel,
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
        exhaustMap(() => this.refresh().catch((error: unknown) => this.reportFailure(error))),
      )
      .subscribe();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.allSettled([this.change]);
  }

  refresh(): Promise<RefreshResult> {
    return this.inTurn(async () => {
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

  rollBack(id: string): Promise<void> {
    return this.inTurn(() => this.active.activate(id, { pinned: true }));
  }

  resume(): Promise<void> {
    return this.inTurn(() => this.active.setPinned(false));
  }

  private isDue(): boolean {
    const { refreshInterval, refreshMinSources } = this.settings;
    return (
      !this.active.pinned &&
      this.health.problems.length === 0 &&
      Date.now() - this.last.atMs >= 1000 * refreshInterval &&
      this.history.sources.lastSeq() - this.last.sourceSeq >= refreshMinSources
    );
  }

  private async startInterval(): Promise<void> {
    this.last = { atMs: Date.now(), sourceSeq: this.history.sources.lastSeq() };
    await this.history.state.set(LAST_REFRESH_KEY, this.last);
  }

  /** In a thread of its own, which gives all its memory back when it ends. */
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
    const thread = new Piscina<RefitTask, RefreshOutcome>({
      filename: packageFile('dist/apps/archive/src/refresh/refit.worker.js'),
      minThreads: 1,
      maxThreads: 1,
    });
    try {
      const task = { current, samples, alertRate, maxReferences, seed };
      return await thread.run(task, { signal: this.shutdown.signal });
    } finally {
      await thread.destroy();
    }
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.health.assertReady();
    const change = Promise.allSettled([this.change]).then(work);
    this.change = change;
    return change;
  }

  private reportFailure(err: unknown): void {
    if (this.shutdown.signal.aborted || this.active.pinned) return;
    this.metrics.refreshes.inc({ outcome: 'failed' });
    this.log.error({ err }, 'a refresh failed');
  }
}
