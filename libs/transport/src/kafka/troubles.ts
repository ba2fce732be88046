import type { TransportLog } from './settings.js';

/** What is wrong just now, by the part that found it. An outage gets one line, and its end one. */
export class Troubles {
  private readonly byReporter = new Map<object, string>();

  constructor(
    private readonly closed: AbortSignal,
    private readonly log?: TransportLog,
  ) {}

  get all(): string | undefined {
    return [...this.byReporter.values()].join('; ') || undefined;
  }

  report(reporter: object, trouble: string): void {
    if (this.byReporter.size === 0) this.log?.warn(`${trouble}. Trying again until it works.`);
    this.byReporter.set(reporter, trouble);
  }

  clear(reporter: object): void {
    const wasLast = this.byReporter.delete(reporter) && this.byReporter.size === 0;
    if (wasLast && !this.closed.aborted) this.log?.info('Kafka works again');
  }
}
