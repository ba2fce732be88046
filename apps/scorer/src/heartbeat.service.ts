import { hostname } from 'node:os';
import { Injectable } from '@nestjs/common';
import { exhaustMap, filter } from 'rxjs';
import { messageOf } from '#common';
import { encodeHeartbeat } from '#messages';
import { Health, Log, Schedule, Settings } from '#service';
import { Transport } from '#transport';
import { LiveModel } from './live-model.js';
import type { Outcome } from './outcome.js';

/** Lets subscribers tell a quiet sky from a dead monitor. A scorer that is not ready is silent. */
@Injectable()
export class HeartbeatService {
  private readonly scorer = `${hostname()}:${process.pid}`;
  private scoredCount = 0;
  private alertCount = 0;

  constructor(
    private readonly settings: Settings,
    private readonly transport: Transport,
    private readonly model: LiveModel,
    private readonly health: Health,
    private readonly schedule: Schedule,
    private readonly log: Log,
  ) {}

  start(): void {
    this.schedule
      .every(this.settings.heartbeatInterval)
      .pipe(
        filter(() => this.health.problems.length === 0),
        exhaustMap(() => this.beat()),
      )
      .subscribe();
  }

  count(outcomes: Outcome[]): void {
    this.scoredCount += outcomes.filter(({ status }) =>
      ['scored', 'empty'].includes(status),
    ).length;
    this.alertCount += outcomes.filter(({ alert }) => alert).length;
  }

  private async beat(): Promise<void> {
    const { scorer, scoredCount, alertCount } = this;
    const model = this.model.current.id;
    const value = encodeHeartbeat({ scorer, sentAt: new Date(), model, scoredCount, alertCount });
    try {
      await this.transport.publish([{ topic: 'heartbeats', key: Buffer.from(scorer), value }]);
    } catch (error) {
      this.log.warn(`missed a heartbeat: ${messageOf(error)}`);
    }
  }
}
