import type { Database } from './database/database.js';
import type { Session } from './database/session.js';
import { isAmong, joinSql, Sql, sql } from './database/sql.js';
import type { Ingest } from './ingest/ingest.js';
import type { Publisher } from './parquet/publisher.js';
import { noteStale } from './parquet/stale-rows.js';

export interface NewMatches {
  seq: number;
  matches: readonly { catalogue: string; name: string; separationArcsec: number }[];
}

/** Every change to a source after it was stored. Each is durable on return, and safe to repeat. */
export class Revisions {
  constructor(
    private readonly database: Database,
    private readonly ingest: Ingest,
    private readonly publisher: Publisher,
  ) {}

  setMatches(rows: readonly NewMatches[]): Promise<void> {
    return this.revise(rows, (session) => update(session, 'new_matches', ['matches'], rows));
  }

  private async revise(
    rows: readonly { seq: number }[],
    change: (session: Session) => Promise<void>,
  ): Promise<void> {
    if (rows.length === 0) return;
    const seqs = rows.map((row) => row.seq);
    try {
      await this.database.write((session) =>
        session.transaction(async () => {
          await change(session);
          await noteStale(session, 'sources', seqs);
        }),
      );
    } finally {
      this.publisher.noteRevision();
      this.ingest.sources.revised.next(seqs);
    }
  }
}

/** Sets some columns of many sources at once, by way of a temporary table. */
async function update(
  session: Session,
  stagingTable: string,
  columnNames: readonly string[],
  rows: readonly { seq: number }[],
): Promise<void> {
  const staged = new Sql(stagingTable);
  const columns = columnNames.map((name) => new Sql(name));
  const assignments = columns.map((column) => sql`${column} = ${staged}.${column}`);
  const seqs = rows.map((row) => row.seq);
  await session.run(sql`
    CREATE TEMP TABLE ${staged} AS SELECT seq, ${joinSql(columns, ', ')} FROM sources LIMIT 0`);
  await session.append(stagingTable, rows);
  await session.run(sql`
    UPDATE sources SET ${joinSql(assignments, ', ')} FROM ${staged}
    WHERE sources.seq = ${staged}.seq AND ${isAmong(sql`sources.seq`, seqs)};
    DROP TABLE ${staged}`);
}
