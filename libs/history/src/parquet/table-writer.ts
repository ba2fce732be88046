import { open, rm } from 'node:fs/promises';
import type { Database } from '../database/database.js';
import { runWithSpareMemory } from '../database/memory.js';
import { literal, Sql, sql } from '../database/sql.js';
import { PUBLISHED_COLUMNS } from './published-tables.js';
import {
  lastSeqOf,
  nameOf,
  parseSegments,
  SEALED_ROWS,
  type Segment,
  segmentsToMerge,
} from './segments.js';
import type { TableFolder } from './table-folder.js';

/** A row group is held in memory while it is written. */
const OPTIONS = sql`FORMAT parquet, ROW_GROUP_SIZE_BYTES '16MB', USE_TMP_FILE false`;

/** Keeps one table's Parquet equal to the database. The files are its only memory. */
export class TableWriter {
  constructor(
    private readonly database: Database,
    readonly folder: TableFolder,
  ) {}

  async publishWhole(): Promise<void> {
    const draft = await this.draft('publish', sql`true`);
    // A new name each time, so that no reader takes one file's footer for another's.
    this.folder.replace([[`${Date.now()}.parquet`, draft]]);
  }

  /** Starts again from the first row when asked to, or when the files do not fit the database. */
  async publishUpTo(lastSeq: number, afresh: boolean): Promise<void> {
    const segments = afresh ? undefined : this.segments();
    let published = segments && lastSeqOf(segments) <= lastSeq ? lastSeqOf(segments) : undefined;
    while (published !== lastSeq) {
      const first = (published ?? 0) + 1;
      const segment = { first, last: Math.min(first + SEALED_ROWS - 1, lastSeq) };
      const draft = await this.draft('publish', isIn(segment));
      if (first === 1) this.folder.replace([[nameOf(segment), draft]]);
      else this.folder.add(draft, nameOf(segment));
      published = segment.last;
    }
  }

  async compact(): Promise<void> {
    const parts = segmentsToMerge(this.segments() ?? []);
    if (!parts) return;
    const merged = { first: parts[0].first, last: lastSeqOf(parts) };
    const draft = await this.draft('compact', isIn(merged));
    const replaced = new Set(parts.map(nameOf));
    const files = this.folder.current()?.files ?? [];
    // The table may have been published afresh meanwhile.
    if (![...replaced].every((name) => files.includes(name))) return rm(draft);
    this.folder.replace([[nameOf(merged), draft]], (name) => !replaced.has(name));
  }

  /**
   * Writes the files that hold these ranges again, as one change for readers. Gives the last `seq`
   * that was published when it began: a file added since may have been drafted too early.
   */
  async rewrite(ranges: readonly Segment[]): Promise<number> {
    const segments = this.segments() ?? [];
    const stale = segments.filter(({ first, last }) =>
      ranges.some((range) => range.first <= last && range.last >= first),
    );
    const drafts = new Map<string, string>();
    for (const segment of stale) {
      const name = nameOf(segment);
      drafts.set(name, await this.draft('compact', isIn(segment), name));
    }
    const files = this.folder.current()?.files ?? [];
    if (![...drafts.keys()].every((name) => files.includes(name))) return 0;
    if (drafts.size > 0) this.folder.replace(drafts, (name) => !drafts.has(name));
    return lastSeqOf(segments);
  }

  private segments(): Segment[] | undefined {
    return parseSegments(this.folder.current()?.files ?? []);
  }

  private async draft(
    lane: 'publish' | 'compact',
    condition: Sql,
    name: string = lane,
  ): Promise<string> {
    const { table } = this.folder;
    const path = this.folder.draftPath(name);
    const rows = sql`SELECT ${PUBLISHED_COLUMNS[table]} FROM ${new Sql(table)} WHERE ${condition}`;
    try {
      await this.database.inLane(lane, (session) =>
        runWithSpareMemory(session, sql`COPY (${rows}) TO ${literal(path)} (${OPTIONS})`),
      );
      const file = await open(path, 'r+');
      await file.datasync().finally(() => file.close());
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    }
    return path;
  }
}

const isIn = ({ first, last }: Segment): Sql => sql`seq BETWEEN ${first} AND ${last}`;
