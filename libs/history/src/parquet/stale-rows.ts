// The table `revisions` lists the rows that have changed since they were published. It is written
// in the transaction that changes them, so a crash cannot leave a stale file unnoticed.
import { randomUUID } from 'node:crypto';
import type { Session } from '../database/session.js';
import { joinSql, literal, Sql, sql } from '../database/sql.js';
import type { Segment } from './segments.js';

export interface StaleRange extends Segment {
  revisionId: string;
}

export async function noteStale(
  session: Session,
  table: string,
  seqs: readonly number[],
): Promise<void> {
  const firstSeq = seqs.reduce((a, b) => Math.min(a, b));
  const lastSeq = seqs.reduce((a, b) => Math.max(a, b));
  await session.run(
    sql`INSERT INTO revisions VALUES (${table}, ${firstSeq}, ${lastSeq}, ${randomUUID()})`,
  );
}

export function staleRanges(session: Session, table: string): Promise<StaleRange[]> {
  return session.rows(sql`
    SELECT first_seq AS first, last_seq AS last, revision_id FROM revisions
    WHERE table_name = ${table}`);
}

export async function forgetRevisions(
  session: Session,
  ranges: readonly StaleRange[],
): Promise<void> {
  if (ranges.length === 0) return;
  const ids = ranges.map(({ revisionId }) => literal(revisionId));
  await session.run(sql`DELETE FROM revisions WHERE revision_id IN (${joinSql(ids, ',')})`);
}

/**
 * For a reader who has attached the database as `stored`: `publishedSeq` if the Parquet files are
 * right up to there, and otherwise 0. They are wrong if they are stale or newer than the database.
 */
export async function trustedSeq(
  session: Session,
  table: string,
  publishedSeq: number,
): Promise<number> {
  if (publishedSeq === 0) return 0;
  const [version] = await session.column<number>(sql`SELECT max(version) FROM stored.migrations`);
  const ofTable = sql`WHERE table_name = ${table}`;
  const [staleCount, deletedSeq] =
    version < 2
      ? [sql`0`, sql`0`]
      : [
          sql`(SELECT count(*) FROM stored.revisions ${ofTable})`,
          sql`(SELECT seq FROM stored.last_seqs ${ofTable})`,
        ];
  const [isTrusted] = await session.column<boolean | null>(sql`
    SELECT ${staleCount} = 0 AND greatest(max(seq), ${deletedSeq}) >= ${publishedSeq}
    FROM stored.${new Sql(table)}`);
  return isTrusted ? publishedSeq : 0;
}
