import { Controller, Get, type OnModuleInit } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { History } from '#history';
import { ARCHIVE_GROUP, Connection, Health, Schedule, scorerGroup, Settings } from '#service';
import { Bookmarks } from '../ingest/bookmarks.js';
import { ActiveModel } from '../refresh/active-model.js';
import { Redescription } from '../refresh/redescription.js';
import { RetrainService } from '../refresh/retrain.service.js';
import { Scorers } from './scorers.js';
import type { Status } from './status.js';

const RATE_WINDOW_SECONDS = 10;
/** Long enough to outlast a weekend. */
const LOSS_WARNING_MS = 7 * 86_400_000;

@ApiTags('operations')
@Controller('api/status')
export class StatusController implements OnModuleInit {
  /** How many sources had ever been stored at each of the last seconds. */
  private totals: number[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly connection: Connection,
    private readonly active: ActiveModel,
    private readonly retrainings: RetrainService,
    private readonly redescription: Redescription,
    private readonly bookmarks: Bookmarks,
    private readonly scorers: Scorers,
    private readonly health: Health,
    private readonly schedule: Schedule,
  ) {}

  onModuleInit(): void {
    this.schedule.every(1).subscribe(() => {
      this.totals = [...this.totals.slice(-RATE_WINDOW_SECONDS), this.history.sources.lastSeq()];
    });
  }

  @Get()
  @ApiOperation({ summary: 'Throughput, lag and the active model, as they are now' })
  async status(): Promise<Status> {
    const [scorer, archive] = await Promise.all([
      this.connection.lag(scorerGroup(this.settings.workers)),
      this.connection.lag(ARCHIVE_GROUP),
    ]);
    const { problems } = this.health;
    const seconds = this.totals.length - 1;
    const retraining = this.retrainings.latest;
    return {
      ready: problems.length === 0,
      problems,
      warnings: this.warnings(),
      transport: this.settings.brokers ? 'kafka' : 'embedded',
      sources: this.history.sources.count(),
      sourcesPerSecond: seconds > 0 ? (this.totals[seconds] - this.totals[0]) / seconds : 0,
      lag: { scorer, archive },
      model: this.active.model.id,
      threshold: this.active.threshold,
      alertRate: this.settings.alertRate,
      pinned: this.active.pinned,
      retraining: retraining && !retraining.result ? { startedAt: retraining.startedAt } : null,
      redescribing: this.redescription.progress,
      otherBankSources: this.redescription.unaskedCount,
      scorers: this.scorers.list(),
      losses: this.bookmarks.losses,
    };
  }

  private warnings(): string[] {
    const live = this.active.model.id;
    const strays = this.scorers.list().filter(({ agrees }) => !agrees);
    const losses = this.bookmarks.losses.filter(
      ({ noticedAt }) => Date.now() - Date.parse(noticedAt) < LOSS_WARNING_MS,
    );
    return [
      ...strays.map(
        ({ scorer, model }) => `Scorer ${scorer} uses model ${model}, and the live one is ${live}.`,
      ),
      ...losses.map(({ description }) => description),
      this.redescription.offer ?? [],
    ].flat();
  }
}
