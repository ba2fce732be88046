import type { Session } from '../database/session.js';
import { joinSql, sql } from '../database/sql.js';
import type { Ingest } from '../ingest/ingest.js';
import type { SourceDetail, SourceRow } from '../shapes.js';
import { sourceRowsAt } from './source-rows.js';

type FromAlert = Pick<SourceDetail, 'threshold' | 'hasOriginal'>;
type Explanation = Omit<SourceDetail, keyof SourceRow | keyof FromAlert> & { seq: number };

export async function sourceDetail(
  session: Session,
  { sources, alerts }: Ingest,
  observationId: string,
): Promise<SourceDetail | undefined> {
  const explanation = await sources.find<Explanation>(
    session,
    observationId,
    sql`seq, bank, resampling, pixel_arcsec, beam_arcsec, metadata, neighbours, departures`,
  );
  if (!explanation) return undefined;

  const [row] = await sourceRowsAt(session, [explanation.seq]);
  const alert = await alerts.find<FromAlert>(
    session,
    observationId,
    sql`threshold, image IS NOT NULL AS has_original`,
  );
  const stored = await newestObservations(
    session,
    explanation.neighbours.map((neighbour) => neighbour.id),
  );
  return {
    ...row,
    ...explanation,
    ...(alert ?? { threshold: null, hasOriginal: false }),
    neighbours: explanation.neighbours.map((neighbour) => ({
      ...neighbour,
      observationId: stored.get(neighbour.id) ?? null,
    })),
  };
}

/** The observation id of the last scored image of each of these sources. */
async function newestObservations(session: Session, ids: string[]): Promise<Map<string, string>> {
  if (ids.length === 0) return new Map();
  const list = joinSql(
    ids.map((id) => sql`${id}`),
    ', ',
  );
  const seqs = await session.column<number>(
    sql`SELECT max(seq) FROM sources WHERE id IN (${list}) AND status = 'scored' GROUP BY id`,
  );
  const rows = await sourceRowsAt(session, seqs);
  return new Map(rows.map((row) => [row.id, row.observationId]));
}
