import { statfs } from 'node:fs/promises';
import { messageOf } from '#common';
import { type Problem } from '../problem.js';
import { Engine, type Lane, type Work } from './engine.js';
import { inUseError, openPaths } from './file.js';
import { sql } from './sql.js';

const PROBE_INTERVAL_MS = 1000;
const PROBE_FREE_BYTES = 2 ** 20;

/** The DuckDB file, opened afresh after any failure that leaves its state in doubt. */
export class Database {
  private engine: Promise<Engine | undefined> = Promise.resolve(undefined);
  private readonly laneEnds = new Map<Lane, Promise<unknown>>();
  private probeTimer: NodeJS.Timeout | undefined;
  private isClosed = false;

  private constructor(
    readonly path: string,
    private readonly problem: Problem,
  ) {}

  static async open(path: string, problem: Problem): Promise<Database> {
    if (openPaths.has(path)) throw inUseError(path, 'this process');
    openPaths.add(path);
    const database = new Database(path, problem);
    try {
      await database.workingEngine();
    } catch (error) {
      openPaths.delete(path);
      throw error;
    }
    return database;
  }

  read<Result>(work: Work<Result>): Promise<Result> {
    return this.inLane('read', work);
  }

  async write<Result>(work: Work<Result>): Promise<Result> {
    try {
      const result = await this.inLane('write', work);
      this.problem.set(undefined);
      return result;
    } catch (cause) {
      this.problem.set(`Cannot write to ${this.path}: ${messageOf(cause)}`);
      this.probeSoon();
      throw new Error(this.problem.message, { cause });
    }
  }

  inLane<Result>(lane: Lane, work: Work<Result>): Promise<Result> {
    if (this.isClosed) return Promise.reject(new Error('The history is closed'));
    const result = this.idle(lane).then(async () => (await this.workingEngine()).run(lane, work));
    this.laneEnds.set(lane, result.then(ignore, ignore));
    return result;
  }

  /** Resolves when the work that is now in a lane has ended. */
  async idle(lane: Lane): Promise<void> {
    await this.laneEnds.get(lane);
  }

  /** Finishes the work that is waiting, and takes no more. */
  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    clearTimeout(this.probeTimer);
    await Promise.all(this.laneEnds.values());
    await (await this.engine.catch(ignore))?.close();
    openPaths.delete(this.path);
  }

  private workingEngine(): Promise<Engine> {
    const working = this.engine.catch(ignore).then(async (engine) => {
      if (engine && !engine.isBroken) return engine;
      await engine?.close();
      return Engine.open(this.path);
    });
    this.engine = working;
    return working;
  }

  /** A service that is not ready is sent no work, so it has to find out by itself that it can. */
  private probeSoon(): void {
    if (this.isClosed) return;
    clearTimeout(this.probeTimer);
    this.probeTimer = setTimeout(() => {
      this.probe().catch(() => this.probeSoon());
    }, PROBE_INTERVAL_MS).unref();
  }

  private async probe(): Promise<void> {
    if (!this.problem.message) return;
    const { bavail, bsize } = await statfs(this.path);
    if (bavail * bsize < PROBE_FREE_BYTES) return this.probeSoon();
    await this.write((session) => session.run(sql`CHECKPOINT`));
  }
}

function ignore(): undefined {
  return undefined;
}
