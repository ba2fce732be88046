import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { exhaustMap } from 'rxjs';
import { History } from '#history';
import { Log, Schedule, Settings, Shutdown } from '#service';

/** So nothing stays more than a twentieth longer than was asked. */
const PASSES_PER_AGE = 20;
const INTERVAL_SECONDS = { least: 1, most: 3600 };

/** Applies --retain and --retain-pixels. */
@Injectable()
export class RetentionService implements OnApplicationBootstrap, OnModuleDestroy {
  private pruning: Promise<void> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly schedule: Schedule,
    private readonly shutdown: Shutdown,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    const { retain = Infinity, retainPixels = Infinity } = this.settings;
    const seconds = Math.min(retain, retainPixels) / PASSES_PER_AGE;
    if (seconds === Infinity) return;
    this.pruning = this.schedule
      .every(Math.min(Math.max(seconds, INTERVAL_SECONDS.least), INTERVAL_SECONDS.most))
      .pipe(exhaustMap(() => this.prune()))
      .forEach(() => undefined);
  }

  async onModuleDestroy(): Promise<void> {
    await this.pruning;
  }

  private async prune(): Promise<void> {
    const cutoffs = { rows: ago(this.settings.retain), pixels: ago(this.settings.retainPixels) };
    try {
      const pruned = await this.history.retention.prune(cutoffs, this.shutdown.signal);
      if (Object.values(pruned).some(Boolean)) this.log.info(pruned, 'pruned the history');
    } catch (err) {
      if (!this.shutdown.signal.aborted) this.log.error({ err }, 'cannot prune the history');
    }
  }
}

function ago(seconds: number | undefined): Date | undefined {
  return seconds === undefined ? undefined : new Date(Math.max(0, Date.now() - 1000 * seconds));
}
