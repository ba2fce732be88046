import type { Session } from '../database/session.js';
import { type Sql, sql } from '../database/sql.js';
import type { SampleQuery } from '../filters.js';
import type { DescriptorSample } from '../shapes.js';
import { sourceConditions } from './conditions.js';
import { orderedSeqs, rowsAt } from './paging.js';

/** Enough to draw by, and half the bytes of a float printed in full. */
const DIGITS = 4;

type Item = Omit<DescriptorSample['items'][number], 'descriptor'> & { descriptor: Float32Array };

const ITEMS = sql`
  SELECT seq, sources.observation_id, sources.id, rarity, alert, flags, label, descriptor
  FROM sources LEFT JOIN labels ON source_seq = seq`;

/**
 * An even sample of a large history would hold hardly any odd source. So up to a quarter are the
 * rarest, and up to a quarter the labelled. All are of the bank that has the most sources.
 */
export async function descriptorSample(
  session: Session,
  { limit, ...filter }: SampleQuery,
): Promise<DescriptorSample> {
  const scored = sql`${sourceConditions(filter)} AND score IS NOT NULL`;
  const largest = await session.row<{ bank: string; total: number }>(sql`
    SELECT bank, count(*) AS total FROM sources WHERE ${scored}
    GROUP BY bank ORDER BY total DESC, max(seq) DESC LIMIT 1`);
  if (!largest) return { bank: null, total: 0, items: [] };

  const eligible = sql`${scored} AND bank = ${largest.bank}`;
  const quarter = Math.ceil(limit / 4);
  // By hash, so that a source stays in the sample from one request to the next.
  const drawn = (conditions: Sql, count: number): Promise<number[]> =>
    session.column(
      sql`SELECT seq FROM sources WHERE ${conditions} ORDER BY hash(seq) LIMIT ${count}`,
    );
  const rarest = await orderedSeqs(session, sql`sources`, eligible, {
    order: 'review',
    limit: quarter,
  });
  const isLabelled = sql`seq IN (SELECT source_seq FROM labels WHERE label IS NOT NULL)`;
  const labelled = await drawn(sql`${eligible} AND ${isLabelled}`, quarter);
  const seqs = new Set([...rarest.items, ...labelled, ...(await drawn(eligible, limit))]);

  const rows = await rowsAt<Item>(session, ITEMS, [...seqs].slice(0, limit));
  const rounded = (value: number): number => Number(value.toPrecision(DIGITS));
  const items = rows.map((row) => ({ ...row, descriptor: Array.from(row.descriptor, rounded) }));
  return { ...largest, items };
}
