import type { Session } from '../database/session.js';
import { sql } from '../database/sql.js';
import type { SimilarQuery } from '../filters.js';
import type { AppendOnlyTable } from '../ingest/append-only-table.js';
import type { SimilarRow } from '../shapes.js';
import { sourceConditions } from './conditions.js';
import { sourceRowsAt } from './source-rows.js';

/** The nearest descriptors of the same bank, by an exact scan. */
export async function similarSources(
  session: Session,
  sources: AppendOnlyTable,
  observationId: string,
  { limit, alert }: SimilarQuery,
): Promise<SimilarRow[] | undefined> {
  const source = await sources.find<{ seq: number; bank: string; descriptor: Float32Array | null }>(
    session,
    observationId,
    sql`seq, bank, descriptor`,
  );
  if (!source) return undefined;
  const { seq, bank, descriptor } = source;
  if (!descriptor) return [];

  const nearest = await session.rows<{ seq: number; distance: number }>(sql`
    SELECT seq, list_distance(descriptor, ${[...descriptor]}) AS distance FROM sources
    WHERE bank = ${bank} AND seq <> ${seq} AND ${sourceConditions({ status: 'scored', alert })}
    ORDER BY distance, seq LIMIT ${limit}`);
  const rows = await sourceRowsAt(
    session,
    nearest.map((near) => near.seq),
  );
  return rows.map((row, i) => ({ ...row, distance: nearest[i].distance }));
}
