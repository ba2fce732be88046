import type { Database } from './database/database.js';
import type { Session } from './database/session.js';
import { sql } from './database/sql.js';
import type { ModelRow } from './shapes.js';

/** Besides the files of the first model, the active one, and the last live one of each bank. */
const RECENT_FILES_KEPT = 10;

const MODEL_ROWS = sql`
  SELECT * EXCLUDE (added_at), id IN (SELECT id FROM model_files) AS has_file FROM models`;

export interface NewModel {
  id: string;
  bank: string;
  recipe: string;
  referenceCount: number;
  createdAt: Date;
  file?: Buffer;
  heldBack?: boolean;
  reason?: string;
  checks?: Record<string, number>;
}

/** Every model that was used or considered, and the files of those that one may go back to. */
export class Models {
  constructor(
    private readonly database: Database,
    private readonly onChange: () => void,
  ) {}

  /** A model that is known keeps its row, and gets its file back if that was dropped. */
  add({ file, heldBack, ...model }: NewModel): Promise<void> {
    return this.change(async (session) => {
      const known = await session.row<ModelRow>(sql`${MODEL_ROWS} WHERE id = ${model.id}`);
      if (!known) {
        const status = heldBack ? 'held-back' : 'inactive';
        await session.append('models', [{ checks: {}, ...model, status, addedAt: new Date() }]);
      }
      if (!file || known?.hasFile) return;
      await dropOldFiles(session);
      await session.append('model_files', [{ id: model.id, file }]);
    });
  }

  /** Newest first. */
  list(): Promise<ModelRow[]> {
    return this.database.read((session) =>
      session.rows(sql`${MODEL_ROWS} ORDER BY added_at DESC, rowid DESC`),
    );
  }

  active(): Promise<ModelRow | undefined> {
    return this.database.read((session) => session.row(sql`${MODEL_ROWS} WHERE status = 'active'`));
  }

  async file(id: string): Promise<Buffer | undefined> {
    const files = await this.database.read((session) =>
      session.column<Buffer>(sql`SELECT file FROM model_files WHERE id = ${id}`),
    );
    return files.at(0);
  }

  async markActive(id: string): Promise<void> {
    const model = await this.database.read((session) =>
      session.row<ModelRow>(sql`${MODEL_ROWS} WHERE id = ${id}`),
    );
    if (!model) throw new Error(`The history has no model ${id}`);
    await this.change(async (session) => {
      await session.run(sql`
        UPDATE models SET status = 'inactive' WHERE status = 'active' AND id <> ${id}`);
      await session.run(sql`
        UPDATE models SET status = 'active', activated_at = ${new Date()}
        WHERE status <> 'active' AND id = ${id}`);
    });
  }

  private change(work: (session: Session) => Promise<void>): Promise<void> {
    return this.database
      .write((session) => session.transaction(() => work(session)))
      .finally(this.onChange);
  }
}

/** Makes room for one more. */
async function dropOldFiles(session: Session): Promise<void> {
  await session.run(sql`
    DELETE FROM model_files WHERE id NOT IN (
      (SELECT id FROM models ORDER BY added_at, rowid LIMIT 1)
      UNION (SELECT id FROM models WHERE status = 'active')
      UNION (SELECT arg_max(id, activated_at) FROM models WHERE activated_at IS NOT NULL GROUP BY bank)
      UNION (SELECT id FROM models WHERE id IN (SELECT id FROM model_files)
        ORDER BY greatest(added_at, activated_at) DESC, rowid DESC LIMIT ${RECENT_FILES_KEPT - 1}))`);
}
