import { messageOf } from '#common';
import type { Database } from '../database/database.js';
import { SCHEMA_VERSION } from '../database/schema.js';
import type { AppendOnlyTable } from '../ingest/append-only-table.js';
import { type Problem } from '../problem.js';
import { Chore } from './chore.js';
import {
  CHANGING_TABLES,
  type ChangingTable,
  PUBLISHED_TABLES,
  type PublishedTable,
} from './published-tables.js';
import { forgetRevisions, staleRanges } from './stale-rows.js';
import { GRACE_MS, parquetPath, TableFolder } from './table-folder.js';
import { TableWriter } from './table-writer.js';
import { markPublished, publishedVersion } from './version.js';

/** Publishes the history as Parquet, for the readers that DuckDB keeps out of its file. */
export class Publisher {
  private readonly writers = {} as Record<PublishedTable, TableWriter>;
  private readonly changed = new Set<ChangingTable>(CHANGING_TABLES);
  private readonly publishing: Chore;
  private readonly compacting: Chore;
  private readonly pruning: Chore;
  private revisionsDueAt = 0;

  constructor(
    private readonly database: Database,
    private readonly dataDir: string,
    private readonly tables: readonly AppendOnlyTable[],
    private readonly problem: Problem,
    delayMs: number,
  ) {
    for (const name of PUBLISHED_TABLES) {
      this.writers[name] = new TableWriter(database, new TableFolder(dataDir, name));
    }
    this.publishing = new Chore(() => this.publish(), delayMs, this.report);
    this.compacting = new Chore(() => this.compact(), delayMs / 2, this.report);
    this.pruning = new Chore(() => this.prune(), GRACE_MS / 5, this.report);
  }

  /** Brings the files up to date with whatever a crash left unpublished. */
  start(): Promise<void> {
    return this.publishing.runNow();
  }

  /** Call after a commit, with the table if it is one whose rows change. */
  noteChange(table?: ChangingTable): void {
    if (table) this.changed.add(table);
    this.publishing.request();
  }

  /**
   * Call after rows were changed or deleted. Their files are large and a long job changes them
   * again and again, so they are written no more often than old copies are removed.
   */
  noteRevision(): void {
    this.revisionsDueAt = Math.min(this.revisionsDueAt, Date.now() + GRACE_MS);
    this.pruning.request();
  }

  /** Resolves when the files show every change so far, or the problem has been reported. */
  async publishRevisions(): Promise<void> {
    await this.publishing.runNow();
    this.revisionsDueAt = 0;
    await this.compacting.runNow();
  }

  async stop(): Promise<void> {
    await Promise.all([this.publishing.stop(), this.compacting.stop(), this.pruning.stop()]);
    await this.publishing.runNow();
    if (this.revisionsDueAt < Infinity) await this.rewriteRevised().catch(this.report);
  }

  private async publish(): Promise<void> {
    const afresh = (await publishedVersion(this.dataDir)) !== SCHEMA_VERSION;
    // Taken together, so that the files never show an alert before a source stored with it.
    const ends = this.tables.map(({ name, lastSeq }) => ({ name, lastSeq }));
    for (const { name, lastSeq } of ends) await this.writers[name].publishUpTo(lastSeq, afresh);
    for (const name of CHANGING_TABLES) {
      if (this.changed.delete(name) || afresh) await this.publishWhole(name);
    }
    if (afresh) await markPublished(this.dataDir);
    this.problem.set(undefined);
    this.compacting.request();
    this.pruning.request();
  }

  private async publishWhole(name: ChangingTable): Promise<void> {
    try {
      await this.writers[name].publishWhole();
    } catch (error) {
      this.changed.add(name);
      throw error;
    }
  }

  private async compact(): Promise<void> {
    if (Date.now() >= this.revisionsDueAt) await this.rewriteRevised();
    for (const { name } of this.tables) await this.writers[name].compact();
  }

  private async rewriteRevised(): Promise<void> {
    this.revisionsDueAt = Infinity;
    try {
      for (const { name } of this.tables) {
        const ranges = await this.database.inLane('compact', (session) =>
          staleRanges(session, name),
        );
        if (ranges.length === 0) continue;
        const publishedSeq = await this.writers[name].rewrite(ranges);
        const done = ranges.filter((range) => range.last <= publishedSeq);
        await this.database.write((session) => forgetRevisions(session, done));
        if (done.length < ranges.length) this.noteRevision();
      }
    } catch (error) {
      this.revisionsDueAt = 0;
      throw error;
    }
  }

  private prune(): void {
    const leftOver = PUBLISHED_TABLES.map((name) => this.writers[name].folder.prune());
    // This also keeps watch over revisions, which must not wait for new rows to be published.
    const isRevised = this.revisionsDueAt < Infinity;
    if (isRevised) this.compacting.request();
    if (isRevised || leftOver.includes(true)) this.pruning.request();
  }

  private readonly report = (error: unknown): void =>
    this.problem.set(`Cannot publish to ${parquetPath(this.dataDir)}: ${messageOf(error)}`);
}
