import type { StoredSample } from '#detector';
import { type Raster, unpackRaster } from '#imaging';
import type { Database } from './database/database.js';
import { sql } from './database/sql.js';
import type { SimilarQuery, SourceQuery } from './filters.js';
import type { Ingest } from './ingest/ingest.js';
import { sourceConditions } from './queries/conditions.js';
import { pageOfSeqs } from './queries/paging.js';
import { refreshSample, type SampleRequest } from './queries/refresh-sample.js';
import { similarSources } from './queries/similar-sources.js';
import { sourceDetail } from './queries/source-detail.js';
import { sourceRowsAt } from './queries/source-rows.js';
import { InterestOrder } from './review/interest-order.js';
import type { Page, SimilarRow, SourceDetail, SourceRow } from './shapes.js';

export interface CleanedCutout {
  id: string;
  ra: number | null;
  dec: number | null;
  raster: Raster;
  pixelArcsec: number | null;
  beamArcsec: number | null;
}

export class Sources {
  private readonly interestOrder = new InterestOrder();

  constructor(
    private readonly database: Database,
    private readonly ingest: Ingest,
  ) {}

  /** `seq` has no gaps, so this is also the number of sources. */
  lastSeq(): number {
    return this.ingest.sources.lastSeq;
  }

  /** A new observation costs no query. */
  async has(observationId: string): Promise<boolean> {
    const { sources } = this.ingest;
    if (!sources.mayHave(observationId)) return false;
    const found = await this.database.read((session) => sources.locate(session, [observationId]));
    return found.size > 0;
  }

  list({ order, ...query }: SourceQuery): Promise<Page<SourceRow>> {
    const conditions = sourceConditions(query);
    return this.database.read(async (session) => {
      const page = await (order === 'interesting'
        ? this.interestOrder.page(session, conditions, query)
        : pageOfSeqs(session, sql`sources`, conditions, { ...query, order }));
      return { ...page, items: await sourceRowsAt(session, page.items) };
    });
  }

  /** Undefined for an unknown source. An empty one resembles nothing. */
  similar(observationId: string, query: SimilarQuery): Promise<SimilarRow[] | undefined> {
    return this.database.inLane('scan', (session) =>
      similarSources(session, this.ingest.sources, observationId, query),
    );
  }

  find(observationId: string): Promise<SourceDetail | undefined> {
    return this.database.read((session) => sourceDetail(session, this.ingest, observationId));
  }

  /** Undefined for an empty cutout, as for an unknown one. */
  async cleaned(observationId: string): Promise<CleanedCutout | undefined> {
    const row = await this.database.read((session) =>
      this.ingest.sources.find<Omit<CleanedCutout, 'raster'> & { cleaned: Buffer | null }>(
        session,
        observationId,
        sql`id, ra, dec, pixel_arcsec, beam_arcsec, cleaned`,
      ),
    );
    if (!row?.cleaned) return undefined;
    const { cleaned, ...facts } = row;
    return { ...facts, raster: unpackRaster(cleaned) };
  }

  sampleForRefresh(request: SampleRequest): Promise<StoredSample[]> {
    return this.database.inLane('scan', (session) => refreshSample(session, request));
  }
}
