import type { DuckDBInstance } from '@duckdb/node-api';
import { openFile } from './file.js';
import { migrate } from './schema.js';
import { Session } from './session.js';

/** Work in one lane runs in turn. The lanes run side by side, so a long scan delays no commit. */
const LANES = ['write', 'read', 'scan', 'publish', 'compact', 'upkeep'] as const;
export type Lane = (typeof LANES)[number];

export type Work<Result> = (session: Session) => Promise<Result>;

/** One opening of the database file, with a session for each lane. */
export class Engine {
  isBroken = false;
  private readonly running = new Set<Promise<unknown>>();

  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly sessions: Record<Lane, Session>,
  ) {}

  static async open(path: string): Promise<Engine> {
    const instance = await openFile(path);
    const sessions = {} as Record<Lane, Session>;
    for (const lane of LANES) sessions[lane] = new Session(await instance.connect());
    const engine = new Engine(instance, sessions);
    try {
      await migrate(sessions.write, path);
    } catch (error) {
      await engine.close();
      throw error;
    }
    return engine;
  }

  async run<Result>(lane: Lane, work: Work<Result>): Promise<Result> {
    const result = work(this.sessions[lane]);
    this.running.add(result);
    try {
      return await result;
    } catch (error) {
      // Only the file knows whether a failed write was committed, and DuckDB refuses all work
      // after a failed checkpoint.
      if (lane === 'write' || /FATAL|INTERNAL/.test(String(error))) this.isBroken = true;
      throw error;
    } finally {
      this.running.delete(result);
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.running);
    for (const lane of LANES) this.sessions[lane].close();
    this.instance.closeSync();
  }
}
