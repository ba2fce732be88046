import type { Label, LabelledSample } from '#detector';
import type { Alert, Score } from '#messages';
import type { Database } from './database/database.js';
import type { Session } from './database/session.js';
import { isAmong, sql } from './database/sql.js';
import type { Ingest } from './ingest/ingest.js';
import { rowsAt } from './queries/paging.js';

/** Bounds the rows that are held twice, by DuckDB and as JavaScript values. */
const FETCH_ROWS = 500;
/** The rows that one query looks at for those of another bank. */
const WINDOW_ROWS = 100_000;

const LABELLED = sql`(SELECT source_seq FROM labels WHERE label IS NOT NULL)`;

/** The best that is kept of a source's image: its own pixels, the file that was sent, or less. */
export interface KeptSource extends Pick<
  Score,
  'observationId' | 'id' | 'ra' | 'dec' | 'alert' | 'flags' | 'pixelArcsec' | 'beamArcsec'
> {
  seq: number;
  label: Label | null;
  /** As `packPixels` made them. */
  pixels: Uint8Array | null;
  /** Only where there are no pixels: the file of an alert. */
  file: Uint8Array | null;
  /** Only where there are no pixels: the cleaned image, as `packRaster` made it. */
  cleaned: Uint8Array | null;
}

export interface TrainingRequest {
  count: number;
  /** How many of the newest eligible sources to draw from. */
  recentWindow: number;
  /** The newest this many labelled sources are added to the draw. */
  labelledCount: number;
  /** Later sources are left out. It is also the seed, so a request always draws the same. */
  lastSeq: number;
}

/** What models learn from, and what a new filter bank has yet to describe. */
export class Learning {
  constructor(
    private readonly database: Database,
    private readonly ingest: Ingest,
  ) {}

  /** Every label on a source that this bank has described, oldest first. */
  labelled(bank: string): Promise<LabelledSample[]> {
    return this.database.inLane('upkeep', (session) =>
      session.rows(sql`
        SELECT sources.id, ra, dec, descriptor, label FROM sources JOIN labels ON source_seq = seq
        WHERE label IS NOT NULL AND bank = ${bank} AND status = 'scored'
        ORDER BY labelled_at, seq`),
    );
  }

  /** Changes when a label is given, changed or removed, and not with a note. Empty without labels. */
  async labelsFingerprint(): Promise<string> {
    const [fingerprint] = await this.database.read((session) =>
      session.column<string>(sql`
        SELECT coalesce(bit_xor(hash(hash(source_seq), label))::VARCHAR, '') FROM labels
        WHERE label IS NOT NULL`),
    );
    return fingerprint;
  }

  /**
   * A uniform draw, in a random order. Flags are no bar, since the new recipe decides them anew.
   * The time when only cleaned images were kept is drawn from last.
   */
  async trainingSample(request: TrainingRequest): Promise<KeptSource[]> {
    const { count, recentWindow, labelledCount, lastSeq } = request;
    const seqs = await this.database.inLane('upkeep', (session) =>
      session.column<number>(sql`
        WITH recent AS (
          SELECT seq, observation_id FROM sources
          WHERE seq <= ${lastSeq} AND seq NOT IN ${LABELLED} AND NOT list_contains(flags, 'duplicate')
          ORDER BY seq DESC LIMIT ${recentWindow}),
        bare AS (SELECT seq FROM recent ANTI JOIN source_pixels USING (seq))
        SELECT seq FROM (
          (FROM recent ORDER BY seq <= (SELECT coalesce(max(seq), 0) FROM bare),
            hash(hash(observation_id, ${lastSeq})) LIMIT ${count})
          UNION ALL
          (SELECT source_seq, observation_id FROM labels WHERE label IS NOT NULL
            ORDER BY labelled_at DESC LIMIT ${labelledCount}))
        ORDER BY hash(hash(${lastSeq}, observation_id))`),
    );
    const sources: KeptSource[] = [];
    for (let start = 0; start < seqs.length; start += FETCH_ROWS) {
      sources.push(...(await this.kept(seqs.slice(start, start + FETCH_ROWS))));
    }
    return sources;
  }

  /** How many sources after `afterSeq` another bank has described. */
  async countOfOtherBanks(bank: string, afterSeq = 0): Promise<number> {
    const [count] = await this.database.inLane('upkeep', (session) =>
      session.column<number>(
        sql`SELECT count(*) FROM sources WHERE seq > ${afterSeq} AND bank <> ${bank}`,
      ),
    );
    return count;
  }

  /** Those sources up to `lastSeq`, oldest first, so that they keep their order on disk. */
  async *ofOtherBanks(
    bank: string,
    { afterSeq, lastSeq, batchSize }: { afterSeq: number; lastSeq: number; batchSize: number },
  ): AsyncGenerator<number[]> {
    for (let after = afterSeq; after < lastSeq; after += WINDOW_ROWS) {
      const seqs = await this.database.inLane('upkeep', (session) =>
        session.column<number>(sql`
          SELECT seq FROM sources
          WHERE seq > ${after} AND seq <= ${Math.min(after + WINDOW_ROWS, lastSeq)} AND bank <> ${bank}
          ORDER BY seq`),
      );
      for (let start = 0; start < seqs.length; start += batchSize) {
        yield seqs.slice(start, start + batchSize);
      }
    }
  }

  /** In the order given, less those that have been deleted. */
  kept(seqs: readonly number[]): Promise<KeptSource[]> {
    return this.database.inLane('upkeep', async (session) => {
      const rows = await rowsAt<Omit<KeptSource, 'pixels' | 'file' | 'cleaned'>>(
        session,
        sql`SELECT seq, sources.observation_id, sources.id, ra, dec, alert, flags, pixel_arcsec,
            beam_arcsec, label
          FROM sources LEFT JOIN labels ON source_seq = seq`,
        seqs,
      );
      const pixels = await blobsAt(session, 'pixels', seqs);
      const without = rows.filter(({ seq }) => !pixels.has(seq));
      const cleaned = await blobsAt(
        session,
        'cleaned',
        without.map(({ seq }) => seq),
      );
      const alerted = without.filter(({ alert }) => alert).map((row) => row.observationId);
      const alertSeqs = await this.ingest.alerts.locate(session, alerted);
      const files = await blobsAt(session, 'image', [...alertSeqs.values()]);
      return rows.map((row) => ({
        ...row,
        pixels: pixels.get(row.seq) ?? null,
        file: files.get(alertSeqs.get(row.observationId) ?? 0) ?? null,
        cleaned: cleaned.get(row.seq) ?? null,
      }));
    });
  }

  /** What an alert repeats of its source, less the judgement. */
  async alertFacts(seqs: readonly number[]): Promise<Map<number, AlertFacts>> {
    const rows = await this.database.inLane('upkeep', (session) =>
      rowsAt<Omit<AlertFacts, 'observedAt'> & { seq: number; observedAt: string | null }>(
        session,
        sql`SELECT seq, observation_id AS alert_id, id, ra, dec, observed_at, metadata,
            coalesce(matches, []) AS matches, flux_jy, peak_jy_per_beam, size_arcsec, snr, beam_from
          FROM sources`,
        seqs,
      ),
    );
    return new Map(
      rows.map(({ seq, observedAt, ...facts }) => [
        seq,
        { ...facts, observedAt: observedAt === null ? null : new Date(observedAt) },
      ]),
    );
  }
}

type AlertFacts = Pick<
  Alert,
  'alertId' | 'id' | 'ra' | 'dec' | 'observedAt' | 'metadata' | 'matches'
>;

const BLOBS = {
  pixels: sql`SELECT seq, pixels AS blob FROM source_pixels`,
  cleaned: sql`SELECT seq, cleaned AS blob FROM sources`,
  image: sql`SELECT seq, image AS blob FROM alerts`,
};

async function blobsAt(
  session: Session,
  column: keyof typeof BLOBS,
  seqs: readonly number[],
): Promise<Map<number, Buffer | null>> {
  if (seqs.length === 0) return new Map();
  const rows = await session.rows<{ seq: number; blob: Buffer | null }>(
    sql`${BLOBS[column]} WHERE ${isAmong(sql`seq`, seqs)}`,
  );
  return new Map(rows.map(({ seq, blob }) => [seq, blob]));
}
