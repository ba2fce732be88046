import type { Database } from '../database/database.js';
import type { Session } from '../database/session.js';
import { isAmong, type Sql, sql } from '../database/sql.js';
import type { Ingest } from '../ingest/ingest.js';
import type { Publisher } from '../parquet/publisher.js';
import type { Change, Revisions } from '../revisions.js';

/** Each commit is short, so that arriving sources hardly wait for it. */
const DELETED_AT_ONCE = 10_000;
/** Moved rows pass through memory, and a source's pixels can take 28 kB. */
const MOVED_AT_ONCE = 500;
/** The rows that are looked at in one query. */
const WINDOW_ROWS = 1_000_000;

const PIXELS = sql`source_pixels`;
const IS_ORDINARY = sql`NOT alert AND seq NOT IN (SELECT source_seq FROM labels)`;

/** What was scored before these times has expired. */
export interface Cutoffs {
  rows?: Date;
  pixels?: Date;
}

export interface Pruned {
  sources: number;
  pixels: number;
  rejects: number;
}

/** Lets old, ordinary sources go. One that alerted, or has a label or a note, is kept whole. */
export class Retention {
  constructor(
    private readonly database: Database,
    private readonly ingest: Ingest,
    private readonly revisions: Revisions,
    private readonly publisher: Publisher,
  ) {}

  /** Safe to stop at any point, since the next call finds what is left. */
  async prune({ rows, pixels }: Cutoffs, signal?: AbortSignal): Promise<Pruned> {
    const pruned = { sources: 0, pixels: 0, rejects: 0 };
    const pixelCutoff = pixels && rows && rows > pixels ? rows : (pixels ?? rows);
    if (pixelCutoff) pruned.pixels = await this.prunePixels(pixelCutoff, signal);
    if (rows) {
      pruned.sources = await this.pruneSources(rows, signal);
      pruned.rejects = await this.pruneRejects(rows, signal);
    }
    if (pruned.sources + pruned.rejects > 0) await this.publisher.publishRevisions();
    return pruned;
  }

  private async prunePixels(cutoff: Date, signal?: AbortSignal): Promise<number> {
    const expired = (which: Sql): Sql => sql`
      SELECT seq FROM ${PIXELS} WHERE ${which}
        AND seq IN (SELECT seq FROM sources WHERE ${which} AND scored_at < ${cutoff} AND ${IS_ORDINARY})`;
    const count = await this.deleteAll(PIXELS, expired, signal, async ({ session }, seqs) => {
      await session.run(sql`DELETE FROM ${PIXELS} WHERE ${isAmong(sql`seq`, seqs)}`);
    });
    if (count > 0) await this.moveSurvivors(PIXELS, cutoff, signal);
    return count;
  }

  private async pruneSources(cutoff: Date, signal?: AbortSignal): Promise<number> {
    const { sources } = this.ingest;
    const expired = (which: Sql): Sql =>
      sql`SELECT seq FROM sources WHERE ${which} AND scored_at < ${cutoff} AND ${IS_ORDINARY}`;
    const count = await this.deleteAll(sources.table, expired, signal, async (change, seqs) => {
      // Its label may have been removed since the pixels were pruned.
      await change.session.run(sql`DELETE FROM ${PIXELS} WHERE ${isAmong(sql`seq`, seqs)}`);
      await change.remove(sources, seqs);
    });
    if (count > 0) await this.moveSurvivors(sources.table, cutoff, signal);
    return count;
  }

  private pruneRejects(cutoff: Date, signal?: AbortSignal): Promise<number> {
    const { rejects } = this.ingest;
    const expired = (which: Sql): Sql =>
      sql`SELECT seq FROM rejects WHERE ${which} AND rejected_at < ${cutoff}`;
    return this.deleteAll(rejects.table, expired, signal, async (change, seqs) => {
      await change.session.run(sql`DELETE FROM resends WHERE ${isAmong(sql`reject_seq`, seqs)}`);
      await change.remove(rejects, seqs);
    });
  }

  /** Looks for rows beside the writer, and checks each again as it deletes it: a label may be new. */
  private async deleteAll(
    table: Sql,
    expired: (which: Sql) => Sql,
    signal: AbortSignal | undefined,
    remove: (change: Change, seqs: number[]) => Promise<void>,
  ): Promise<number> {
    let count = 0;
    const [lastSeq] = await this.seqs(sql`SELECT coalesce(max(seq), 0) FROM ${table}`);
    for (let first = 1; first <= lastSeq; first += WINDOW_ROWS) {
      const window = sql`seq BETWEEN ${first} AND ${first + WINDOW_ROWS - 1}`;
      const found = await this.seqs(sql`${expired(window)} ORDER BY seq`);
      for (const some of inParts(found, DELETED_AT_ONCE, signal)) {
        count += await this.revisions.change(async (change) => {
          const which = sql`seq BETWEEN ${some[0]} AND ${some[some.length - 1]}`;
          const seqs = await change.session.column<number>(expired(which));
          await remove(change, seqs);
          return seqs.length;
        });
      }
    }
    return count;
  }

  /**
   * DuckDB stores rows in groups, in the order written, and frees a group only when all its rows
   * are gone. So the kept rows that lie before the first young one are written again at the end.
   */
  private async moveSurvivors(table: Sql, cutoff: Date, signal?: AbortSignal): Promise<void> {
    const firstYoungSeq = sql`(SELECT min(seq) FROM sources WHERE scored_at >= ${cutoff})`;
    const survivors = await this.seqs(sql`
      SELECT seq FROM ${table}
      WHERE coalesce(rowid < (SELECT min(rowid) FROM ${table} WHERE seq >= ${firstYoungSeq}), true)
      ORDER BY seq`);
    for (const seqs of inParts(survivors, MOVED_AT_ONCE, signal)) {
      await this.revisions.change(({ session }) => moveToEnd(session, table, seqs));
    }
  }

  private seqs(query: Sql): Promise<number[]> {
    return this.database.inLane('upkeep', (session) => session.column<number>(query));
  }
}

async function moveToEnd(session: Session, table: Sql, seqs: number[]): Promise<void> {
  const chosen = isAmong(sql`seq`, seqs);
  await session.run(sql`
    CREATE TEMP TABLE moved AS FROM ${table} WHERE ${chosen};
    DELETE FROM ${table} WHERE ${chosen};
    INSERT INTO ${table} FROM moved;
    DROP TABLE moved`);
}

function* inParts(seqs: number[], size: number, signal?: AbortSignal): Generator<number[]> {
  for (let start = 0; start < seqs.length; start += size) {
    signal?.throwIfAborted();
    yield seqs.slice(start, start + size);
  }
}
