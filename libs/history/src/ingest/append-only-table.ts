import { hash } from 'node:crypto';
import { Subject } from 'rxjs';
import type { Session } from '../database/session.js';
import { isAmong, Sql, sql } from '../database/sql.js';
import { BloomFilter } from './bloom-filter.js';

const LOAD_ROWS = 100_000;

/** The first 48 bits. They are stored, so they can never change. */
const hashOf = (key: string): number => parseInt(hash('sha1', key).slice(0, 12), 16);

/**
 * A table whose rows have a unique key, and are numbered from 1 in `seq`. The stream only appends
 * to it. Only revisions.ts changes or deletes a row, and a number is never used twice.
 *
 * A primary key would hold every key in memory and rewrite its index at each checkpoint. Here a
 * Bloom filter clears new keys, and only the rest are looked for, in the narrow `key_hash` column.
 */
export class AppendOnlyTable {
  /** Of the last committed row. */
  lastSeq = 0;
  rowCount = 0;
  /** The `seq` of rows that were just changed or deleted. */
  readonly revised = new Subject<readonly number[]>();
  readonly table: Sql;
  private readonly keys = new BloomFilter();

  constructor(
    readonly name: 'sources' | 'alerts' | 'rejects',
    private readonly keyColumn: Sql,
  ) {
    this.table = new Sql(name);
  }

  /** Learns of the rows past `lastSeq`: at the start, and after a commit of unknown outcome. */
  async catchUp(session: Session): Promise<void> {
    const [{ lastSeq, rowCount }] = await session.rows<{ lastSeq: number; rowCount: number }>(sql`
      SELECT count(*) AS row_count,
        greatest(0, max(seq), (SELECT seq FROM last_seqs WHERE table_name = ${this.name})) AS last_seq
      FROM ${this.table}`);
    for (let known = this.lastSeq; known < lastSeq; known += LOAD_ROWS) {
      const result = await session.run(sql`
        SELECT key_hash::DOUBLE FROM ${this.table}
        WHERE seq BETWEEN ${known + 1} AND ${known + LOAD_ROWS}`);
      for (let chunk = 0; chunk < result.chunkCount; chunk++) {
        result.getChunk(chunk).visitColumnValues(0, (keyHash) => this.keys.add(keyHash as number));
      }
    }
    this.lastSeq = lastSeq;
    this.rowCount = rowCount;
  }

  /** Call once the rows of `append` are committed. */
  advance(addedRows: number): void {
    this.lastSeq += addedRows;
    this.rowCount += addedRows;
  }

  /** Says how many rows there were, to take from `rowCount` on commit. */
  async remove(session: Session, seqs: readonly number[]): Promise<number> {
    if (seqs.length === 0) return 0;
    await session.run(sql`INSERT OR REPLACE INTO last_seqs VALUES (${this.name}, ${this.lastSeq})`);
    const deletion = sql`DELETE FROM ${this.table} WHERE ${isAmong(sql`seq`, seqs)}`;
    return (await session.run(deletion)).rowsChanged;
  }

  /** False is certain. */
  mayHave(key: string): boolean {
    return this.keys.mayHave(hashOf(key));
  }

  /** The `seq` of each of these keys that is stored. */
  async locate(session: Session, keys: readonly string[]): Promise<Map<string, number>> {
    const hashes = keys.map(hashOf).filter((keyHash) => this.keys.mayHave(keyHash));
    if (hashes.length === 0) return new Map();
    const seqs = await session.column<number>(
      sql`SELECT seq FROM ${this.table} WHERE ${isAmong(sql`key_hash`, hashes)}`,
    );
    const rows = await session.rows<{ key: string; seq: number }>(
      sql`SELECT ${this.keyColumn} AS key, seq FROM ${this.table} WHERE ${isAmong(sql`seq`, seqs)}`,
    );
    const wanted = new Set(keys);
    return new Map(rows.filter((row) => wanted.has(row.key)).map((row) => [row.key, row.seq]));
  }

  /** Some columns of the row with this key. */
  async find<Row>(session: Session, key: string, columns: Sql): Promise<Row | undefined> {
    if (!this.mayHave(key)) return undefined;
    const seq = (await this.locate(session, [key])).get(key);
    if (seq === undefined) return undefined;
    return session.row<Row>(sql`SELECT ${columns} FROM ${this.table} WHERE seq = ${seq}`);
  }

  /** Appends the first record of each new key, and gives those with their `seq`. */
  async append<Item extends object>(
    session: Session,
    records: readonly Item[],
    keyOf: (record: Item) => string,
  ): Promise<(Item & { seq: number })[]> {
    const taken = new Set((await this.locate(session, records.map(keyOf))).keys());
    const rows: (Item & { seq: number; keyHash: number })[] = [];
    for (const record of records) {
      const key = keyOf(record);
      if (taken.has(key)) continue;
      taken.add(key);
      const keyHash = hashOf(key);
      this.keys.add(keyHash);
      rows.push({ ...record, seq: this.lastSeq + rows.length + 1, keyHash });
    }
    if (rows.length > 0) await session.append(this.name, rows);
    return rows;
  }
}
