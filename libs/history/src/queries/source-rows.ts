import type { Session } from '../database/session.js';
import { sql } from '../database/sql.js';
import type { SourceRow } from '../shapes.js';
import { rowsAt } from './paging.js';

const SOURCE_ROWS = sql`
  SELECT seq, sources.observation_id, sources.id, ra, dec, status, score, rarity, alert, flags,
    model, observed_at, scored_at, label, note, NULL AS reviewer, NULL AS reason,
    NULL AS flux_jy, NULL AS peak_jy_per_beam, NULL AS size_arcsec, NULL AS snr,
    NULL AS explanation, NULL AS resembles, false AS extrapolated, [] AS matches
  FROM sources LEFT JOIN labels ON source_seq = seq`;

export function sourceRowsAt(session: Session, seqs: readonly number[]): Promise<SourceRow[]> {
  return rowsAt<SourceRow>(session, SOURCE_ROWS, seqs);
}
