import { Injectable, ServiceUnavailableException } from '@nestjs/common';
import { Log } from './log.js';
import { Shutdown } from './shutdown.js';

/** What keeps the service from being ready. Each change is logged once. */
@Injectable()
export class Health {
  private readonly problemByPart = new Map<string, string>();

  constructor(
    private readonly shutdown: Shutdown,
    private readonly log: Log,
  ) {}

  get problems(): string[] {
    const problems = [...this.problemByPart].map(([part, problem]) => `${part}: ${problem}`);
    return this.shutdown.signal.aborted ? ['shutting down', ...problems] : problems;
  }

  assertReady(): void {
    const { problems } = this;
    if (problems.length > 0) throw new ServiceUnavailableException(problems);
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
}
