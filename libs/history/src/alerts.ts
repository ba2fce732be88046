import type { Database } from './database/database.js';
import { sql } from './database/sql.js';
import type { AlertFilter, AlertQuery } from './filters.js';
import type { AppendOnlyTable } from './ingest/append-only-table.js';
import { alertConditions } from './queries/conditions.js';
import { pageOfSeqs, rowsAt } from './queries/paging.js';
import { SINCE_FORMAT_2 } from './queries/source-rows.js';
import type { AlertRow, Page } from './shapes.js';

const ALERT_ROWS = sql`SELECT * EXCLUDE (image, key_hash) REPLACE (${SINCE_FORMAT_2}) FROM alerts`;

export class Alerts {
  constructor(
    private readonly database: Database,
    private readonly table: AppendOnlyTable,
  ) {}

  lastSeq(): number {
    return this.table.lastSeq;
  }

  /** Oldest first. Rows become visible in the order of `seq`, so a follower misses none. */
  after(seq: number, filter: AlertFilter, limit: number): Promise<AlertRow[]> {
    return this.database.read((session) =>
      session.rows<AlertRow>(sql`
        ${ALERT_ROWS} WHERE seq > ${seq} AND ${alertConditions(filter)}
        ORDER BY seq LIMIT ${limit}`),
    );
  }

  list(query: AlertQuery): Promise<Page<AlertRow>> {
    return this.database.read(async (session) => {
      const page = await pageOfSeqs(session, sql`alerts`, alertConditions(query), query);
      return { ...page, items: await rowsAt<AlertRow>(session, ALERT_ROWS, page.items) };
    });
  }

  /** The file as it was sent. */
  async original(alertId: string): Promise<Buffer | undefined> {
    const row = await this.database.read((session) =>
      this.table.find<{ image: Buffer | null }>(session, alertId, sql`image`),
    );
    return row?.image ?? undefined;
  }
}
