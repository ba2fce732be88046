import type { Database } from '../database/database.js';
import type { Session } from '../database/session.js';
import { allOf, given, type Sql, sql } from '../database/sql.js';
import type { SimilarQuery } from '../filters.js';
import type { AppendOnlyTable } from '../ingest/append-only-table.js';
import { rowsAt } from '../queries/paging.js';
import { sourceRowsAt } from '../queries/source-rows.js';
import type { SimilarRow } from '../shapes.js';
import type { DescriptorBlock, Shortlist } from './descriptor-block.js';
import { DescriptorIndex } from './descriptor-index.js';

/** A descriptor to compare with. Its own row, if it has one, is left out of the answer. */
export interface Probe {
  bank: string;
  descriptor: Float32Array;
  seq?: number;
}

interface Near {
  seq: number;
  distance: number;
}

/** Each source fetched beyond those wanted costs a millisecond, and seldom changes the answer. */
const SPARE_CANDIDATES = 20;

/** The nearest to an odd source lie just under the cut. At 0.9 they were still X-shaped. */
const LOOKS_ORDINARY = sql`(NOT alert AND len(flags) = 0 AND rarity < 0.75 AND resembles IS NULL)`;
const LABELLED_ODD = sql`SELECT source_seq FROM labels WHERE label <> 'ordinary'`;

const KINDS = { other: 0, alert: 1, looksOrdinary: 2 };
const KIND = sql`(CASE WHEN alert THEN ${KINDS.alert}
  WHEN ${LOOKS_ORDINARY} THEN ${KINDS.looksOrdinary} ELSE ${KINDS.other} END)::INTEGER`;

/** Finds the nearest descriptors of one bank: by the index where it reaches, elsewhere by a scan. */
export class SimilarSources {
  readonly index: DescriptorIndex;

  constructor(
    private readonly database: Database,
    sources: AppendOnlyTable,
  ) {
    this.index = new DescriptorIndex(database, sources, KIND);
  }

  async find(probe: Probe, query: SimilarQuery): Promise<SimilarRow[]> {
    const rows = await this.database.inLane('scan', async (session) => {
      const { blocks, gaps } = this.index.cover(probe.bank);
      const found = await searchBlocks(session, blocks, probe, query);
      for (const gap of gaps) found.push(...(await scan(session, gap, probe, query)));
      const nearest = nearestOf(found, query.limit);
      const distances = new Map(nearest.map(({ seq, distance }) => [seq, distance]));
      const sources = await sourceRowsAt(session, [...distances.keys()]);
      return sources.map((source) => ({ ...source, distance: distances.get(source.seq)! }));
    });
    // A block that cannot be read is scanned, and a fault of the database shows there.
    this.index.fill(probe.bank).catch(() => undefined);
    return rows;
  }
}

const nearestOf = (found: Near[], count: number): Near[] =>
  found.sort((a, b) => a.distance - b.distance || a.seq - b.seq).slice(0, count);

const distanceTo = ({ descriptor }: Probe): Sql =>
  sql`list_distance(descriptor, ${[...descriptor]})`;

function scan(session: Session, rows: Sql, probe: Probe, query: SimilarQuery): Promise<Near[]> {
  const conditions = allOf(
    rows,
    given(probe.seq, (own) => sql`seq <> ${own}`),
    given(query.alert, (wanted) => sql`alert = ${wanted}`),
    given(
      query.ordinary,
      (wanted) => sql`(${LOOKS_ORDINARY} AND seq NOT IN (${LABELLED_ODD})) = ${wanted}`,
    ),
  );
  return session.rows(sql`
    SELECT seq, ${distanceTo(probe)} AS distance FROM sources WHERE ${conditions}
    ORDER BY distance, seq LIMIT ${query.limit}`);
}

async function searchBlocks(
  session: Session,
  blocks: DescriptorBlock[],
  probe: Probe,
  { limit, alert, ordinary }: SimilarQuery,
): Promise<Near[]> {
  if (blocks.length === 0) return [];
  const odd = new Set(ordinary === undefined ? [] : await session.column<number>(LABELLED_ODD));
  const shortlist = new Candidates(
    limit + SPARE_CANDIDATES,
    (seq, kind) =>
      seq !== probe.seq &&
      (alert === undefined || alert === (kind === KINDS.alert)) &&
      (ordinary === undefined || ordinary === (kind === KINDS.looksOrdinary && !odd.has(seq))),
  );
  for (const block of blocks) block.search(probe.descriptor, shortlist);

  const measure = async (candidates: Candidate[]): Promise<Near[]> => {
    const rows = await rowsAt<{ seq: number; descriptor: Float32Array }>(
      session,
      sql`FROM (SELECT seq, descriptor FROM sources WHERE bank = ${probe.bank} AND status = 'scored')`,
      candidates.map(({ seq }) => seq),
    );
    return rows.map(({ seq, descriptor }) => ({
      seq,
      distance: Math.hypot(...descriptor.map((value, i) => value - probe.descriptor[i])),
    }));
  };
  const likeliest = await measure(shortlist.items.slice(0, limit));
  const farthest = nearestOf(likeliest, limit).at(limit - 1)?.distance ?? Infinity;
  const rivals = shortlist.items.slice(limit).filter((one) => one.squaredBound < farthest ** 2);
  return [...likeliest, ...(await measure(rivals))];
}

interface Candidate {
  seq: number;
  squaredBound: number;
}

class Candidates implements Shortlist {
  /** Nearest first. */
  readonly items: Candidate[] = [];
  limit = Infinity;

  constructor(
    private readonly count: number,
    private readonly isWanted: (seq: number, kind: number) => boolean,
  ) {}

  offer(seq: number, kind: number, squaredBound: number): void {
    if (!this.isWanted(seq, kind)) return;
    const place = this.items.findLastIndex((item) => item.squaredBound <= squaredBound) + 1;
    this.items.splice(place, 0, { seq, squaredBound });
    if (this.items.length > this.count) this.items.pop();
    if (this.items.length === this.count) this.limit = this.items[this.count - 1].squaredBound;
  }
}
