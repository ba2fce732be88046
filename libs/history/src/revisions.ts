import type { Match } from '#messages';
import type { Database } from './database/database.js';
import type { Session } from './database/session.js';
import { isAmong, joinSql, Sql, sql } from './database/sql.js';
import { toSnakeCase } from './database/values.js';
import type { AppendOnlyTable } from './ingest/append-only-table.js';
import type { Ingest } from './ingest/ingest.js';
import type { Publisher } from './parquet/publisher.js';
import { noteStale } from './parquet/stale-rows.js';

/** New values for some columns of a source, each under its name in camel case. */
export interface Revision {
  seq: number;
}

/** A transaction that says which rows it changes. */
export interface Change {
  session: Session;
  touch(table: AppendOnlyTable, seqs: readonly number[]): Promise<void>;
  remove(table: AppendOnlyTable, seqs: readonly number[]): Promise<void>;
}

/** Every change to a row after it was stored. Each is durable on return, and safe to repeat. */
export class Revisions {
  constructor(
    private readonly database: Database,
    private readonly ingest: Ingest,
    private readonly publisher: Publisher,
  ) {}

  setMatches(rows: readonly (Revision & { matches: readonly Match[] })[]): Promise<void> {
    return this.update(rows.map(({ seq, matches }) => ({ seq, matches })));
  }

  /** A source that has been deleted meanwhile stays so. */
  async update(revisions: readonly Revision[]): Promise<void> {
    if (revisions.length === 0) return;
    const byFields = new Map<string, Revision[]>();
    for (const revision of revisions) {
      const fields = Object.keys(revision).join();
      if (!byFields.get(fields)?.push(revision)) byFields.set(fields, [revision]);
    }
    await this.change(async (change) => {
      for (const alike of byFields.values()) await updateSources(change.session, alike);
      await change.touch(this.ingest.sources, revisions.map(seqOf));
    });
  }

  /**
   * Deletes the observation with this id, or every observation of the source with this id, with
   * their pixels, labels and alerts. Gives their observation ids once Parquet has lost them too.
   */
  async deleteSource(id: string): Promise<string[]> {
    const { sources, alerts } = this.ingest;
    const rows = await this.database.inLane('scan', (session) =>
      session.rows<{ seq: number; observationId: string }>(sql`
        SELECT seq, observation_id FROM sources WHERE id = ${id} OR observation_id = ${id}
        ORDER BY seq`),
    );
    if (rows.length === 0) return [];
    const seqs = rows.map(seqOf);
    const observationIds = rows.map((row) => row.observationId);
    await this.change(async (change) => {
      const { session } = change;
      await session.run(sql`DELETE FROM source_pixels WHERE ${isAmong(sql`seq`, seqs)}`);
      await session.run(sql`DELETE FROM labels WHERE ${isAmong(sql`source_seq`, seqs)}`);
      await change.remove(alerts, [...(await alerts.locate(session, observationIds)).values()]);
      await change.remove(sources, seqs);
    });
    this.publisher.noteChange('labels');
    await this.publisher.publishRevisions();
    return observationIds;
  }

  /** Runs one transaction, and then tells the publisher and whoever keeps copies of the rows. */
  async change<Result>(work: (change: Change) => Promise<Result>): Promise<Result> {
    const touched: [AppendOnlyTable, readonly number[]][] = [];
    try {
      return await this.database.write(async (session) => {
        await this.ingest.catchUp(session);
        const removed: [AppendOnlyTable, number][] = [];
        const touch: Change['touch'] = async (table, seqs) => {
          if (seqs.length === 0) return;
          touched.push([table, seqs]);
          await noteStale(session, table.name, seqs);
        };
        const remove: Change['remove'] = async (table, seqs) => {
          removed.push([table, await table.remove(session, seqs)]);
          await touch(table, seqs);
        };
        const result = await session.transaction(() => work({ session, touch, remove }));
        for (const [table, count] of removed) table.rowCount -= count;
        return result;
      });
    } finally {
      // Also after a failure, since only the file knows whether it was committed.
      if (touched.length > 0) this.publisher.noteRevision();
      for (const [table, seqs] of touched) table.revised.next(seqs);
    }
  }
}

const seqOf = ({ seq }: Revision): number => seq;

/** The revisions have the same fields. They go by way of a temporary table, all in one statement. */
async function updateSources(session: Session, revisions: readonly Revision[]): Promise<void> {
  const fields = Object.keys(revisions[0]).filter((field) => field !== 'seq');
  const columns = fields.map((field) => new Sql(toSnakeCase(field)));
  const assignments = columns.map((column) => sql`${column} = staged.${column}`);
  await session.run(sql`
    CREATE TEMP TABLE staged AS SELECT seq, ${joinSql(columns, ', ')} FROM sources LIMIT 0`);
  await session.appendOnce('staged', revisions);
  await session.run(sql`
    UPDATE sources SET ${joinSql(assignments, ', ')} FROM staged
    WHERE sources.seq = staged.seq AND ${isAmong(sql`sources.seq`, revisions.map(seqOf))};
    DROP TABLE staged`);
}
