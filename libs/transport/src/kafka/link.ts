import { backoffMs } from '#common';
import { Connection } from './connection.js';
import { faultOf, isPassing } from './faults.js';
import { pause } from './lifetimes.js';
import type { KafkaSettings } from './settings.js';
import type { Troubles } from './troubles.js';

/** So many answers of "not yet" in a row, which take a few seconds, are not worth a report. */
const PATIENCE = 6;

const retryDelayMs = (failures: number): number =>
  backoffMs(failures, { firstMs: 100, longestMs: 2000 });

/** A way to the cluster that replaces its connection after each failure, until its lifetime ends. */
export class Link {
  private current?: Promise<Connection>;

  constructor(
    private readonly settings: KafkaSettings,
    private readonly lifetime: AbortSignal,
  ) {}

  /** One attempt. */
  async use<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const opening = (this.current ??= Connection.open(this.settings, this.lifetime));
    let connection: Connection | undefined;
    try {
      connection = await opening;
      return await work(connection);
    } catch (error) {
      if (this.current === opening) this.current = undefined;
      connection?.close();
      throw error;
    }
  }

  /** Attempts that outlast a broker's "not yet", but not its absence. */
  async usePatiently<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    for (let failures = 1; ; failures++) {
      try {
        return await this.use(work);
      } catch (error) {
        if (!isPassing(error) || failures > 2 * PATIENCE) throw error;
        await pause(retryDelayMs(failures), this.lifetime);
      }
    }
  }

  /** Repeats the work for the link's lifetime. It is in trouble from a failure until it says `ok`. */
  async keepDoing(
    activity: string,
    troubles: Troubles,
    work: (connection: Connection, ok: () => void) => Promise<void>,
  ): Promise<void> {
    let failures = 0;
    const ok = (): void => {
      failures = 0;
      troubles.clear(this);
    };
    while (!this.lifetime.aborted) {
      try {
        await this.use((connection) => work(connection, ok));
      } catch (error) {
        if (this.lifetime.aborted) break;
        if (++failures > PATIENCE || !isPassing(error)) {
          troubles.report(this, `${activity} failed: ${faultOf(error).message}`);
        }
        await pause(retryDelayMs(failures), this.lifetime);
      }
    }
    troubles.clear(this);
  }
}
