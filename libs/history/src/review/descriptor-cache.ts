import type { Session } from '../database/session.js';
import { sql } from '../database/sql.js';
import { rowsAt } from '../queries/paging.js';

interface Described {
  seq: number;
  bank: string;
  descriptor: Float32Array;
}

/** Keeps the descriptors of the last request: the next wants nearly the same, scattered on disk. */
export class DescriptorCache {
  private known = new Map<number, Described>();

  /** The sources that have a descriptor, with it. */
  async describe<Source extends { seq: number }>(
    session: Session,
    sources: readonly Source[],
  ): Promise<(Source & Described)[]> {
    const fetched = await rowsAt<Described>(
      session,
      sql`FROM (SELECT seq, bank, descriptor FROM sources WHERE score IS NOT NULL)`,
      sources.map(({ seq }) => seq).filter((seq) => !this.known.has(seq)),
    );
    for (const row of fetched) this.known.set(row.seq, row);
    const described = sources.flatMap((source) => {
      const row = this.known.get(source.seq);
      return row ? [{ ...row, ...source }] : [];
    });
    this.known = new Map(described.map(({ seq }) => [seq, this.known.get(seq)!]));
    return described;
  }
}
