import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { catchError, concatMap, EMPTY, from, takeUntil } from 'rxjs';
import { type Heartbeat, MessageDecoder } from '#messages';
import { Connection, Settings, Shutdown } from '#service';
import { Transport } from '#transport';
import { ActiveModel } from '../refresh/active-model.js';
import type { ScorerStatus } from './status.js';

/** A scorer that has missed this many heartbeats is taken to have stopped. */
const MISSED_BEATS = 3;
/** A scorer has a new model well within this time. */
const SWITCH_MS = 2000;

/** Which model each scorer says that it uses. */
@Injectable()
export class Scorers implements OnApplicationBootstrap {
  private readonly decoder = new MessageDecoder();
  /** Timed on arrival, since the scorers' clocks may differ from ours. */
  private readonly latest = new Map<string, { beat: Heartbeat; heardMs: number }>();

  constructor(
    private readonly settings: Settings,
    private readonly connection: Connection,
    private readonly transport: Transport,
    private readonly active: ActiveModel,
    private readonly shutdown: Shutdown,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    await this.connection.whenOpen('heartbeats', () => {
      this.transport
        .follow('heartbeats', { since: new Date() })
        .pipe(
          // Anyone may write to the topic, and a stray message says nothing of a scorer.
          concatMap((message) =>
            from(this.decoder.heartbeat(message)).pipe(catchError(() => EMPTY)),
          ),
          takeUntil(this.shutdown.begun),
        )
        .subscribe((beat) => this.hear(beat));
    });
  }

  list(): ScorerStatus[] {
    this.forgetSilent();
    const { model, liveSinceMs } = this.active;
    return [...this.latest.values()].map(({ beat, heardMs }) => ({
      scorer: beat.scorer,
      model: beat.model,
      sentAt: beat.sentAt.toISOString(),
      // A heartbeat from before the change cannot know of it.
      agrees: beat.model === model.id || heardMs < liveSinceMs + SWITCH_MS,
    }));
  }

  private hear(beat: Heartbeat): void {
    this.forgetSilent();
    this.latest.set(beat.scorer, { beat, heardMs: Date.now() });
  }

  private forgetSilent(): void {
    const oldestMs = Date.now() - 1000 * MISSED_BEATS * this.settings.heartbeatInterval;
    for (const [scorer, { heardMs }] of this.latest) {
      if (heardMs < oldestMs) this.latest.delete(scorer);
    }
  }
}
