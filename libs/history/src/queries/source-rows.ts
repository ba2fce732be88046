import type { Session } from '../database/session.js';
import { type Sql, sql } from '../database/sql.js';
import type { SourceRow } from '../shapes.js';
import { rowsAt } from './paging.js';

/** Rows from format 1 hold null in these. */
export const SINCE_FORMAT_2 = sql`
  coalesce(extrapolated, false) AS extrapolated, coalesce(matches, []) AS matches`;

const SOURCES = sql`
  SELECT seq, observation_id, id, ra, dec, status, reason, score, rarity, alert,
    flags, model, flux_jy, peak_jy_per_beam, size_arcsec, snr, explanation, resembles,
    ${SINCE_FORMAT_2}, observed_at, scored_at
  FROM sources`;

const withLabels = (sources: Sql): Sql => sql`
  SELECT sources.*, label, note, reviewer FROM (${sources}) sources
  LEFT JOIN labels ON source_seq = seq`;

export function sourceRowsAt(session: Session, seqs: readonly number[]): Promise<SourceRow[]> {
  return rowsAt<SourceRow>(session, SOURCES, seqs, withLabels);
}
