import type { StoredSample } from '#detector';
import { type Raster, type SkyPosition, unpackRaster } from '#imaging';
import type { Database } from './database/database.js';
import { sql } from './database/sql.js';
import type { ExportQuery, SampleQuery, SimilarQuery, SourceQuery } from './filters.js';
import type { Ingest } from './ingest/ingest.js';
import { sourceConditions } from './queries/conditions.js';
import { descriptorSample } from './queries/descriptor-sample.js';
import { orderedSeqs, pageOfSeqs } from './queries/paging.js';
import { refreshSample, type SampleRequest } from './queries/refresh-sample.js';
import { sourceDetail } from './queries/source-detail.js';
import { sourceRowsAt } from './queries/source-rows.js';
import { InterestOrder } from './review/interest-order.js';
import { type Probe, SimilarSources } from './review/similar-sources.js';
import type { DescriptorSample, Page, SimilarRow, SourceDetail, SourceRow } from './shapes.js';

const EXPORT_PAGE_ROWS = 5000;

export interface CleanedCutout {
  id: string;
  ra: number | null;
  dec: number | null;
  raster: Raster;
  pixelArcsec: number | null;
  beamArcsec: number | null;
}

type PlacedSource = SkyPosition &
  Pick<SourceDetail, 'seq' | 'sizeArcsec' | 'beamArcsec' | 'matches'>;

export class Sources {
  private readonly interestOrder: InterestOrder;
  private readonly similarSources: SimilarSources;

  constructor(
    private readonly database: Database,
    private readonly ingest: Ingest,
  ) {
    this.interestOrder = new InterestOrder(ingest.sources.revised);
    this.similarSources = new SimilarSources(database, ingest.sources);
  }

  count(): number {
    return this.ingest.sources.rowCount;
  }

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

  /** Every source that `list` would give on all its pages, leaving out those stored meanwhile. */
  async *all({ order, limit = Infinity, ...filter }: ExportQuery): AsyncGenerator<SourceRow[]> {
    if (order === 'interesting') {
      yield (await this.list({ ...filter, order, limit })).items;
      return;
    }

    const conditions = sql`${sourceConditions(filter)} AND seq <= ${this.lastSeq()}`;
    let cursor: string | undefined;
    for (let left = limit; left > 0; left -= EXPORT_PAGE_ROWS) {
      const request = { order, cursor, limit: Math.min(left, EXPORT_PAGE_ROWS) };
      const { rows, next } = await this.database.inLane('scan', async (session) => {
        const page = await orderedSeqs(session, sql`sources`, conditions, request);
        return { rows: await sourceRowsAt(session, page.items), next: page.next };
      });
      yield rows;
      if (next === null) return;
      cursor = next;
    }
  }

  descriptorSample(query: SampleQuery): Promise<DescriptorSample> {
    return this.database.inLane('scan', (session) => descriptorSample(session, query));
  }

  /** Undefined for an unknown source. An empty one resembles nothing. */
  async similar(observationId: string, query: SimilarQuery): Promise<SimilarRow[] | undefined> {
    const source = await this.database.read((session) =>
      this.ingest.sources.find<Probe | { descriptor: null }>(
        session,
        observationId,
        sql`seq, bank, descriptor`,
      ),
    );
    return source && (source.descriptor === null ? [] : this.similarTo(source, query));
  }

  similarTo(probe: Probe, query: SimilarQuery): Promise<SimilarRow[]> {
    return this.similarSources.find(probe, query);
  }

  /** Makes `similar` quick for a bank. Its first call starts the same in the background. */
  indexDescriptors(bank: string): Promise<void> {
    return this.similarSources.index.fill(bank);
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

  /** The sources in a range of `seq` that have a position. */
  placed(firstSeq: number, lastSeq: number): Promise<PlacedSource[]> {
    return this.database.inLane('scan', (session) =>
      session.rows(sql`
        SELECT seq, ra, dec, size_arcsec, beam_arcsec, coalesce(matches, []) AS matches FROM sources
        WHERE seq BETWEEN ${firstSeq} AND ${lastSeq} AND ra IS NOT NULL AND dec IS NOT NULL`),
    );
  }

  sampleForRefresh(request: SampleRequest): Promise<StoredSample[]> {
    return this.database.inLane('scan', (session) => refreshSample(session, request));
  }
}
