import type { Session } from '../database/session.js';
import { sql } from '../database/sql.js';
import { rowsAt } from '../queries/paging.js';

export interface Described {
  seq: number;
  bank: string;
  rarity: number;
  isFlagged: boolean;
  descriptor: Float32Array;
}

/** Keeps the descriptors of the last request: the next wants nearly the same, scattered on disk. */
export class DescriptorCache {
  private known = new Map<number, Described>();

  /** Also undoes what a request that is under way is about to keep. */
  clear(): void {
    this.known = new Map();
  }

  /** The sources that have a descriptor, with it. */
  async describe<Source extends { seq: number }>(
    session: Session,
    sources: readonly Source[],
  ): Promise<(Source & Described)[]> {
    const { known } = this;
    const fetched = await rowsAt<Described>(
      session,
      sql`FROM (SELECT seq, bank, rarity, len(flags) > 0 AS is_flagged, descriptor FROM sources
        WHERE score IS NOT NULL)`,
      sources.map(({ seq }) => seq).filter((seq) => !known.has(seq)),
    );
    for (const row of fetched) known.set(row.seq, row);
    const described = sources.flatMap((source) => {
      const row = known.get(source.seq);
      return row ? [{ ...row, ...source }] : [];
    });
    if (this.known === known)
      this.known = new Map(described.map(({ seq }) => [seq, known.get(seq)!]));
    return described;
  }
}
