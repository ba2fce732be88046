import type { StoredSample } from '#detector';
import type { Session } from '../database/session.js';
import { sql } from '../database/sql.js';
import { rowsAt } from './paging.js';

/** Bounds the rows that are held twice, by DuckDB and as JavaScript values. */
const FETCH_ROWS = 1000;

export interface SampleRequest {
  bank: string;
  count: number;
  /** How many of the newest eligible sources to draw from. */
  recentWindow: number;
  seed: number;
}

/**
 * A uniform draw from the unflagged sources, whatever their score, less those reviewed as odd. A
 * cleaned image is described a little differently from the stream, so its time is drawn from last.
 */
export async function refreshSample(
  session: Session,
  { bank, count, recentWindow, seed }: SampleRequest,
): Promise<StoredSample[]> {
  const seqs = await session.column<number>(sql`
    WITH recent AS (
      SELECT seq, described_from FROM sources
      WHERE bank = ${bank} AND status = 'scored' AND len(flags) = 0
        AND seq NOT IN (SELECT source_seq FROM labels WHERE label <> 'ordinary')
      ORDER BY seq DESC LIMIT ${recentWindow})
    SELECT seq FROM (
      FROM recent
      ORDER BY seq <= (SELECT coalesce(max(seq), 0) FROM recent WHERE described_from = 'cleaned'),
        hash(hash(seq, ${seed}))
      LIMIT ${count})
    ORDER BY seq`);

  const samples: StoredSample[] = [];
  for (let start = 0; start < seqs.length; start += FETCH_ROWS) {
    const rows = await rowsAt<StoredSample & { seq: number }>(
      session,
      sql`SELECT seq, id, ra, dec, descriptor FROM sources`,
      seqs.slice(start, start + FETCH_ROWS),
    );
    samples.push(...rows.map(({ seq, ...sample }) => sample));
  }
  return samples;
}
