import type { Database } from './database/database.js';
import { sql } from './database/sql.js';
import type { AppendOnlyTable } from './ingest/append-only-table.js';
import type { Label, LabelChange, LabelRow } from './shapes.js';

interface Review {
  label: Label | null;
  note: string;
  reviewer?: string | null;
}

const NO_REVIEW: Review = { label: null, note: '', reviewer: null };

/** What reviewers say of sources: a label, a note or both, once for each observation. */
export class Labels {
  constructor(
    private readonly database: Database,
    private readonly sources: AppendOnlyTable,
    private readonly onChange: () => void,
  ) {}

  /** Null removes the label and the note. Resolves to undefined when there is no such source. */
  set(observationId: string, review: Review | null): Promise<LabelChange | undefined> {
    return this.amend(observationId, { ...NO_REVIEW, ...review });
  }

  /** What `changes` leaves out stays as it is. */
  amend(observationId: string, changes: Partial<Review>): Promise<LabelChange | undefined> {
    // Found and written in one turn of the writer, so that the source is not deleted in between.
    return this.database.write(async (session) => {
      const source = await this.sources.find<{ seq: number; id: string }>(
        session,
        observationId,
        sql`seq, id`,
      );
      if (!source) return undefined;
      const previous = await session.row<LabelRow>(
        sql`SELECT label, note, reviewer, labelled_at FROM labels WHERE source_seq = ${source.seq}`,
      );
      const current = rowOf({ ...NO_REVIEW, ...previous, ...changes });
      const change = current
        ? sql`INSERT OR REPLACE INTO labels
            (source_seq, observation_id, id, label, note, reviewer, labelled_at)
            VALUES (${source.seq}, ${observationId}, ${source.id}, ${current.label},
              ${current.note}, ${current.reviewer}, ${new Date(current.labelledAt)})`
        : sql`DELETE FROM labels WHERE source_seq = ${source.seq}`;
      await session.run(change).finally(this.onChange);
      return { current, previous: previous ?? null };
    });
  }
}

function rowOf({ label, note, reviewer }: Review): LabelRow | null {
  if (label === null && note === '') return null;
  return { label, note, reviewer: reviewer || null, labelledAt: new Date().toISOString() };
}
