import type { Database } from './database/database.js';
import { allOf, given, sql } from './database/sql.js';
import type { RejectQuery } from './filters.js';
import type { AppendOnlyTable } from './ingest/append-only-table.js';
import { pageOfSeqs, rowsAt } from './queries/paging.js';
import type { Page, RejectRow } from './shapes.js';

const REJECT_ROWS = sql`
  SELECT seq, reject_id, id, cause, reason,
    {topic: origin_topic, partition: origin_partition, "offset": origin_offset} AS origin,
    rejected_at, payload_bytes, resent_at
  FROM rejects LEFT JOIN resends ON reject_seq = seq`;

/** A rejected message as it arrived. */
export interface RejectedMessage {
  topic: string;
  key: Buffer | null;
  payload: Buffer | null;
}

export class Rejects {
  constructor(
    private readonly database: Database,
    private readonly table: AppendOnlyTable,
  ) {}

  /** Newest first. */
  list(query: RejectQuery): Promise<Page<RejectRow>> {
    const conditions = allOf(
      given(query.id, (id) => sql`id = ${id}`),
      given(query.cause, (cause) => sql`cause = ${cause}`),
      given(query.since, (time) => sql`rejected_at >= ${time}`),
      given(query.resent, (resent) => sql`(seq IN (SELECT reject_seq FROM resends)) = ${resent}`),
    );
    return this.database.read(async (session) => {
      const page = await pageOfSeqs(session, sql`rejects`, conditions, {
        ...query,
        order: 'newest',
      });
      return { ...page, items: await rowsAt<RejectRow>(session, REJECT_ROWS, page.items) };
    });
  }

  find(rejectId: string): Promise<RejectRow | undefined> {
    return this.database.read(async (session) => {
      const seqs = await this.table.locate(session, [rejectId]);
      return (await rowsAt<RejectRow>(session, REJECT_ROWS, [...seqs.values()])).at(0);
    });
  }

  payload(rejectId: string): Promise<RejectedMessage | undefined> {
    return this.database.read((session) =>
      this.table.find(session, rejectId, sql`origin_topic AS topic, key, payload`),
    );
  }

  async markResent(rejectId: string): Promise<void> {
    await this.database.write(async (session) => {
      const seq = (await this.table.locate(session, [rejectId])).get(rejectId);
      if (seq === undefined) return;
      await session.run(sql`INSERT OR REPLACE INTO resends VALUES (${seq}, ${new Date()})`);
    });
  }
}
