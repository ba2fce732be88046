import type { Database } from './database/database.js';
import { sql } from './database/sql.js';
import type { AppendOnlyTable } from './ingest/append-only-table.js';
import type { Label, LabelChange, LabelRow } from './shapes.js';

/** What reviewers say of sources: one label for each observation. */
export class Labels {
  constructor(
    private readonly database: Database,
    private readonly sources: AppendOnlyTable,
    private readonly onChange: () => void,
  ) {}

  /** Null removes the label. Resolves to undefined when there is no such source. */
  async set(
    observationId: string,
    verdict: { label: Label; note: string } | null,
  ): Promise<LabelChange | undefined> {
    const source = await this.database.read((session) =>
      this.sources.find<{ seq: number; id: string }>(session, observationId, sql`seq, id`),
    );
    if (!source) return undefined;

    const now = new Date();
    const change = verdict
      ? sql`INSERT OR REPLACE INTO labels VALUES
          (${observationId}, ${source.id}, ${verdict.label}, ${verdict.note}, ${now}, ${source.seq})`
      : sql`DELETE FROM labels WHERE source_seq = ${source.seq}`;
    return this.database.write(async (session) => {
      const previous = await session.row<LabelRow>(
        sql`SELECT label, note, labelled_at FROM labels WHERE source_seq = ${source.seq}`,
      );
      await session.run(change).finally(this.onChange);
      const current = verdict && { ...verdict, reviewer: null, labelledAt: now.toISOString() };
      return { current, previous: previous ?? null };
    });
  }
}
