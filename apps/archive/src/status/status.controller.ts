import { Controller, Get, type OnModuleInit } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { History } from '#history';
import { ARCHIVE_GROUP, Connection, Health, Schedule, scorerGroup, Settings } from '#service';
import { ActiveModel } from '../refresh/active-model.js';
import type { Status } from './status.js';

const RATE_WINDOW_SECONDS = 10;

@ApiTags('operations')
@Controller('api/status')
export class StatusController implements OnModuleInit {
  /** The number of stored sources at each of the last seconds. */
  private totals: number[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly connection: Connection,
    private readonly active: ActiveModel,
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
    return {
      ready: problems.length === 0,
      problems,
      transport: this.settings.brokers ? 'kafka' : 'embedded',
      sources: this.history.sources.lastSeq(),
      sourcesPerSecond: seconds > 0 ? (this.totals[seconds] - this.totals[0]) / seconds : 0,
      lag: { scorer, archive },
      model: this.active.model.id,
      threshold: this.active.threshold,
      alertRate: this.settings.alertRate,
      pinned: this.active.pinned,
    };
  }
}
