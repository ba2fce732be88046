import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { exhaustMap, lastValueFrom } from 'rxjs';
import { History } from '#history';
import { KnownSources } from '#imaging';
import { Log, Schedule, Shutdown } from '#service';

const STATE_KEY = 'known.matched';
const CHECK_SECONDS = 30;
const STEP_ROWS = 2000;
/** While sources arrive, a step is followed by a rest this many times as long: 5% of the time. */
const REST_RATIO = 19;

/** The sources up to `seq` have the matches of the catalogues with this fingerprint. */
interface Progress {
  fingerprint: string;
  seq: number;
}

/**
 * Keeps the stored sources' matches true to the `--known` catalogues. It goes on checking new rows
 * too, since a backlog or a scorer that has not been restarted still carries the earlier matches.
 */
@Injectable()
export class HistoryMatcher implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private ended: Promise<unknown> | undefined;

  constructor(
    private readonly history: History,
    private readonly known: KnownSources,
    private readonly schedule: Schedule,
    private readonly shutdown: Shutdown,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    // Without catalogues the matches stay: they may be the scorers', or the flag was forgotten.
    if (this.known.catalogues.length === 0) return;
    const rounds = this.schedule
      .every(CHECK_SECONDS)
      .pipe(exhaustMap(() => this.catchUp().catch((error: unknown) => this.report(error))));
    this.ended = lastValueFrom(rounds, { defaultValue: undefined });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.ended;
  }

  private async catchUp(): Promise<void> {
    const { history, shutdown } = this;
    const { fingerprint } = this.known;
    const stored = await history.state.get<Progress>(STATE_KEY);
    const end = history.sources.lastSeq();
    let seq = stored?.fingerprint === fingerprint ? stored.seq : 0;
    const isAfresh = seq === 0 && end > 0;
    if (isAfresh) this.log.info({ sources: history.sources.count() }, 'matching the history');

    let changed = 0;
    let lastSeen = end;
    while (seq < end && !shutdown.signal.aborted) {
      const started = performance.now();
      const last = Math.min(seq + STEP_ROWS, end);
      changed += await this.match(seq + 1, last);
      seq = last;
      await history.state.set(STATE_KEY, { fingerprint, seq } satisfies Progress);
      const isIngesting = lastSeen !== history.sources.lastSeq();
      lastSeen = history.sources.lastSeq();
      if (isIngesting) await sleep(REST_RATIO * (performance.now() - started), 0, shutdown);
    }
    if (seq < end) return;
    if (changed > 0) await history.publishRevisions();
    if (isAfresh || changed > 0) this.log.info({ changed }, 'matched the history');
  }

  /** Resolves to the number of sources whose matches changed. */
  private async match(firstSeq: number, lastSeq: number): Promise<number> {
    const sources = await this.history.sources.placed(firstSeq, lastSeq);
    const changes = sources.flatMap((source) => {
      const matches = this.known.match(source, source.sizeArcsec, source.beamArcsec);
      return isDeepStrictEqual(matches, source.matches) ? [] : [{ seq: source.seq, matches }];
    });
    await this.history.revisions.setMatches(changes);
    return changes.length;
  }

  private report(err: unknown): void {
    if (this.shutdown.signal.aborted) return;
    this.log.warn({ err }, `cannot match the history; trying again in ${CHECK_SECONDS} s`);
  }
}
