import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, ServiceUnavailableException } from '@nestjs/common';
import { fromEvent, type Observable, takeUntil, timer } from 'rxjs';
import { messageOf } from '#common';
import { Log } from './log.js';
import { Shutdown } from './shutdown.js';

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 3000;

/** What keeps the service from being ready. Each change is logged once. */
@Injectable()
export class Health {
  private readonly problemByPart = new Map<string, string>();

  constructor(
    private readonly shutdown: Shutdown,
    private readonly log: Log,
  ) {}

  get stopping(): AbortSignal {
    return this.shutdown.signal;
  }

  get problems(): string[] {
    const problems = [...this.problemByPart].map(([part, problem]) => `${part}: ${problem}`);
    return this.stopping.aborted ? ['shutting down', ...problems] : problems;
  }

  assertReady(): void {
    const { problems } = this;
    if (problems.length > 0) throw new ServiceUnavailableException(problems);
  }

  /** Ticks now and then at this interval, until the service begins to shut down. */
  every(seconds: number): Observable<number> {
    return timer(0, 1000 * seconds).pipe(takeUntil(fromEvent(this.stopping, 'abort')));
  }

  report(part: string, problem: string | undefined): void {
    if (problem === this.problemByPart.get(part)) return;
    if (problem === undefined) {
      this.problemByPart.delete(part);
      this.log.info({ part }, `${part} is ready`);
    } else {
      this.problemByPart.set(part, problem);
      this.log.warn({ part, problem }, `not ready: ${part}: ${problem}`);
    }
  }

  /** Counts a part as not ready until its first report. That is expected, so it logs nothing. */
  expect(part: string): void {
    this.problemByPart.set(part, 'starting');
  }

  /** Repeats work that must not be dropped, and counts as not ready until it goes through. */
  async persist<T>(part: string, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (let waitMs = FIRST_RETRY_MS; ; waitMs = Math.min(2 * waitMs, LONGEST_RETRY_MS)) {
      try {
        const result = await work();
        this.report(part, undefined);
        return result;
      } catch (error) {
        signal?.throwIfAborted();
        this.report(part, messageOf(error));
        await sleep(waitMs, undefined, { signal });
      }
    }
  }
}
