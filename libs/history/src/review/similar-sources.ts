import type { Database } from '../database/database.js';
import { allOf, given, type Sql, sql } from '../database/sql.js';
import type { SimilarQuery } from '../filters.js';
import type { AppendOnlyTable } from '../ingest/append-only-table.js';
import { sourceRowsAt } from '../queries/source-rows.js';
import type { SimilarRow } from '../shapes.js';

/** A descriptor to compare with. Its own row, if it has one, is left out of the answer. */
export interface Probe {
  bank: string;
  descriptor: Float32Array;
  seq?: number;
}

const LOOKS_ORDINARY = sql`NOT alert AND len(flags) = 0 AND rarity < 0.9`;
const IS_ORDINARY = sql`(${LOOKS_ORDINARY}
  AND seq NOT IN (SELECT source_seq FROM labels WHERE label <> 'ordinary'))`;

/** Finds the nearest descriptors of the same bank. */
export class SimilarSources {
  constructor(
    private readonly database: Database,
    readonly sources: AppendOnlyTable,
  ) {}

  find(probe: Probe, query: SimilarQuery): Promise<SimilarRow[]> {
    return this.database.inLane('scan', async (session) => {
      const nearest = await session.rows<{ seq: number; distance: number }>(sql`
        SELECT seq, list_distance(descriptor, ${[...probe.descriptor]}) AS distance FROM sources
        WHERE ${eligible(probe, query)} ORDER BY distance, seq LIMIT ${query.limit}`);
      const distances = new Map(nearest.map(({ seq, distance }) => [seq, distance]));
      const rows = await sourceRowsAt(session, [...distances.keys()]);
      return rows.map((row) => ({ ...row, distance: distances.get(row.seq)! }));
    });
  }
}

function eligible({ bank, seq }: Probe, { alert, ordinary }: SimilarQuery): Sql {
  return allOf(
    sql`bank = ${bank} AND status = 'scored'`,
    given(seq, (own) => sql`seq <> ${own}`),
    given(alert, (wanted) => sql`alert = ${wanted}`),
    given(ordinary, (wanted) => sql`${IS_ORDINARY} = ${wanted}`),
  );
}
