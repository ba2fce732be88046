import { type KeptImage, unpackPixels } from '#imaging';
import type { Database } from './database/database.js';
import { isAmong, sql } from './database/sql.js';
import type { Ingest } from './ingest/ingest.js';

/** The sources' own pixels, as the scorer packed them. */
export class Pixels {
  constructor(
    private readonly database: Database,
    private readonly ingest: Ingest,
  ) {}

  /** Undefined for an unknown source, one stored by 0.1.0, and one whose pixels have expired. */
  async of(observationId: string): Promise<KeptImage | undefined> {
    const [packed] = await this.database.read(async (session) => {
      const seqs = await this.ingest.sources.locate(session, [observationId]);
      return session.column<Buffer | undefined>(
        sql`SELECT pixels FROM source_pixels WHERE ${isAmong(sql`seq`, [...seqs.values()])}`,
      );
    });
    return packed && unpackPixels(packed);
  }
}
