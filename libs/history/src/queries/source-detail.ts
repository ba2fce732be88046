import { separationDegrees, type SkyPosition } from '#imaging';
import type { Session } from '../database/session.js';
import { joinSql, sql } from '../database/sql.js';
import type { Ingest } from '../ingest/ingest.js';
import type { SourceDetail, SourceRow } from '../shapes.js';
import { inCone } from './conditions.js';
import { sourceRowsAt } from './source-rows.js';

/** About the beam of FIRST, LoTSS and MeerKAT, for an image that had none. */
const USUAL_BEAM_ARCSEC = 6;
const MOST_OTHER_OBSERVATIONS = 50;

type FromAlert = Pick<SourceDetail, 'threshold' | 'hasOriginal'>;
type Explanation = Omit<
  SourceDetail,
  keyof SourceRow | keyof FromAlert | 'hasPixels' | 'otherObservations'
> & { seq: number };

export async function sourceDetail(
  session: Session,
  { sources, alerts }: Ingest,
  observationId: string,
): Promise<SourceDetail | undefined> {
  const explanation = await sources.find<Explanation>(
    session,
    observationId,
    sql`seq, bank, resampling, pixel_arcsec, beam_arcsec, beam_from, noise, described_from,
      metadata, neighbours, departures`,
  );
  if (!explanation) return undefined;

  const [row] = await sourceRowsAt(session, [explanation.seq]);
  if (!row) return undefined;
  const kept = await session.rows(sql`SELECT seq FROM source_pixels WHERE seq = ${row.seq}`);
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
    hasPixels: kept.length > 0,
    otherObservations: await otherObservations(session, row, explanation.beamArcsec),
  };
}

/**
 * Two observations are of one source when they lie within a beam, or each within the other's
 * extent. So a giant is not linked to the small sources that it covers.
 */
async function otherObservations(
  session: Session,
  { seq, ra, dec, sizeArcsec }: SourceRow,
  beamArcsec: number | null,
): Promise<SourceDetail['otherObservations']> {
  if (ra === null || dec === null) return [];
  const reachArcsec = (size: number | null): number =>
    Math.max(beamArcsec ?? USUAL_BEAM_ARCSEC, (size ?? 0) / 2);
  const cone = inCone({ ra, dec, radius: reachArcsec(sizeArcsec) / 3600 })!;
  const near = await session.rows<SkyPosition & { seq: number; sizeArcsec: number | null }>(sql`
    SELECT seq, ra, dec, size_arcsec FROM sources WHERE ${cone} AND seq <> ${seq}
    ORDER BY seq IN (SELECT source_seq FROM labels) DESC, seq DESC`);
  const separationOf = (other: SkyPosition): number => 3600 * separationDegrees({ ra, dec }, other);
  const same = near
    .filter((other) => separationOf(other) <= reachArcsec(other.sizeArcsec))
    .slice(0, MOST_OTHER_OBSERVATIONS)
    .map((other) => other.seq)
    .sort((a, b) => a - b);
  const rows = await sourceRowsAt(session, same);
  return rows.map((row) => ({ ...row, separationArcsec: separationOf(row as SkyPosition) }));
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
