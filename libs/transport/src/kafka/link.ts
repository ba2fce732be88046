import { backoffMs } from '#common';
import { Client } from './client.js';
import type { Context } from './context.js';
import { faultOf, isPassing } from './faults.js';
import { pause } from './lifetimes.js';

/** So many answers of "not yet" in a row, which take a few seconds, are not worth a report. */
const QUIET_FAILURES = 6;
/** By default a cluster gives a dead broker's partitions new leaders after 9 s. */
const PATIENCE_MS = 15_000;

const retryDelayMs = (failures: number): number =>
  backoffMs(failures, { firstMs: 100, longestMs: 2000 });

/** A way to the cluster that replaces its client after each failure, until its lifetime ends. */
export class Link {
  private current?: Promise<Client>;

  constructor(
    private readonly context: Context,
    private readonly lifetime: AbortSignal,
  ) {}

  /** Attempts that outlast a cluster's "not yet", but not its absence. */
  async usePatiently<T>(work: (client: Client) => Promise<T>): Promise<T> {
    const deadlineMs = performance.now() + PATIENCE_MS;
    for (let failures = 1; ; failures++) {
      try {
        return await this.useOnce(work);
      } catch (error) {
        if (!isPassing(error) || (failures > 1 && performance.now() > deadlineMs)) throw error;
        await pause(retryDelayMs(failures), this.lifetime);
      }
    }
  }

  /** Repeats the work for the link's lifetime. It is in trouble from a failure until it says `ok`. */
  async keepDoing(
    activity: string,
    work: (client: Client, ok: () => void) => Promise<void>,
  ): Promise<void> {
    const { troubles } = this.context;
    let failures = 0;
    const ok = (): void => {
      failures = 0;
      troubles.clear(this);
    };
    while (!this.lifetime.aborted) {
      try {
        await this.useOnce((client) => work(client, ok));
      } catch (error) {
        if (this.lifetime.aborted) break;
        if (++failures > QUIET_FAILURES || !isPassing(error)) {
          troubles.report(this, `${activity} failed: ${faultOf(error).message}`);
        }
        await pause(retryDelayMs(failures), this.lifetime);
      }
    }
    troubles.clear(this);
  }

  private async useOnce<T>(work: (client: Client) => Promise<T>): Promise<T> {
    const opening = (this.current ??= Client.open(this.context, this.lifetime));
    let client: Client | undefined;
    try {
      client = await opening;
      return await work(client);
    } catch (error) {
      if (this.current === opening) this.current = undefined;
      client?.close();
      throw error;
    }
  }
}
