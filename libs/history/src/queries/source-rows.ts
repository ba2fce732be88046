import type { Session } from '../database/session.js';
import { sql } from '../database/sql.js';
import type { SourceRow } from '../shapes.js';
import { rowsAt } from './paging.js';

const SOURCE_ROWS = sql`
  SELECT seq, sources.observation_id, sources.id, ra, dec, status, score, rarity, alert, flags,
    model, observed_at, scored_at, label, note
  FROM sources LEFT JOIN labels ON source_seq = seq`;

export function sourceRowsAt(session: Session, seqs: readonly number[]): Promise<SourceRow[]> {
  return rowsAt<SourceRow>(session, SOURCE_ROWS, seqs);
}
