import type { Session } from '../database/session.js';
import { allOf, given, isAmong, joinSql, Sql, sql } from '../database/sql.js';
import type { Page } from '../shapes.js';
import { encodeCursor, positionOf } from './cursor.js';

/** Each order descends on its keys. They end with `seq`, so no two rows tie. */
const ORDER_KEYS = {
  newest: [sql`seq`],
  oldest: [sql`-seq`],
  // Rarity tops out at 1, where the score still tells sources apart.
  rarity: [sql`coalesce(rarity, -1)`, sql`coalesce(score, 0)`, sql`seq`],
  // Flagged sources come after the others, and empty cutouts after those.
  review: [sql`coalesce(rarity - if(len(flags) > 0, 2, 0), -3)`, sql`coalesce(score, 0)`, sql`seq`],
};

export interface PageRequest {
  order: keyof typeof ORDER_KEYS;
  limit: number;
  cursor?: string;
}

/** The `seq` of some rows. Sorting reads narrow columns only, and `rowsAt` fetches the rest. */
export async function orderedSeqs(
  session: Session,
  table: Sql,
  conditions: Sql,
  { order, limit, cursor }: PageRequest,
): Promise<Omit<Page<number>, 'total'>> {
  const keys = ORDER_KEYS[order];
  const pastCursor = given(cursor, (text) => isBelow(keys, positionOf(text)));
  const namedKeys = keys.map((key, i) => sql`${key} AS ${new Sql(`key${i}`)}`);
  const rows = await session.rows<Record<string, number>>(sql`
    SELECT ${joinSql(namedKeys, ', ')}, seq FROM ${table} WHERE ${allOf(conditions, pastCursor)}
    ORDER BY ${joinSql(keys, ' DESC, ')} DESC LIMIT ${limit + 1}`);
  const keysOf = (row: Record<string, number>): number[] => keys.map((_, i) => row[`key${i}`]);
  return {
    items: rows.slice(0, limit).map((row) => row.seq),
    next: rows.length > limit ? encodeCursor(order, keysOf(rows[limit - 1])) : null,
  };
}

export async function pageOfSeqs(
  session: Session,
  table: Sql,
  conditions: Sql,
  request: PageRequest,
): Promise<Page<number>> {
  const page = await orderedSeqs(session, table, conditions, request);
  const [total] = await session.column<number>(
    sql`SELECT count(*) FROM ${table} WHERE ${conditions}`,
  );
  return { ...page, total };
}

function isBelow([key, ...laterKeys]: Sql[], [value, ...laterValues]: number[]): Sql {
  if (laterKeys.length === 0) return sql`${key} < ${value}`;
  return sql`(${key} < ${value} OR ${key} = ${value} AND ${isBelow(laterKeys, laterValues)})`;
}

/** Asked for one row, DuckDB goes straight to it. Asked for a list, it reads all that lies between. */
const MOST_SINGLE_LOOKUPS = 40;
const ROWS_READ_TOGETHER = 2048;

/**
 * The rows of a query that have these values of `seq`, in that order. A join belongs in `extend`,
 * which is planned once and not for each row.
 */
export async function rowsAt<Row extends { seq: number }>(
  session: Session,
  select: Sql,
  seqs: readonly number[],
  extend = (rows: Sql): Sql => rows,
): Promise<Row[]> {
  if (seqs.length === 0) return [];
  const isFewAndFar =
    seqs.length <= MOST_SINGLE_LOOKUPS &&
    Math.max(...seqs) - Math.min(...seqs) > seqs.length * ROWS_READ_TOGETHER;
  const groups = isFewAndFar ? seqs.map((seq) => [seq]) : [seqs];
  const parts = groups.map((group) => sql`(${select} WHERE ${isAmong(sql`seq`, group)})`);
  const rows = await session.rows<Row>(extend(joinSql(parts, ' UNION ALL ')));
  const bySeq = new Map(rows.map((row) => [row.seq, row]));
  return seqs.flatMap((seq) => bySeq.get(seq) ?? []);
}
