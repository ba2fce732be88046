import type { Session } from '../database/session.js';
import { sql } from '../database/sql.js';
import type { SourceRow } from '../shapes.js';
import { rowsAt } from './paging.js';

/** Rows from format 1 hold null in these. */
export const SINCE_FORMAT_2 = sql`
  coalesce(extrapolated, false) AS extrapolated, coalesce(matches, []) AS matches`;

const SOURCE_ROWS = sql`
  SELECT seq, sources.observation_id, sources.id, ra, dec, status, reason, score, rarity, alert,
    flags, model, flux_jy, peak_jy_per_beam, size_arcsec, snr, explanation, resembles,
    ${SINCE_FORMAT_2}, observed_at, scored_at, label, note, reviewer
  FROM sources LEFT JOIN labels ON source_seq = seq`;

export function sourceRowsAt(session: Session, seqs: readonly number[]): Promise<SourceRow[]> {
  return rowsAt<SourceRow>(session, SOURCE_ROWS, seqs);
}
