import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type DuckDBConnection, DuckDBInstance, type DuckDBResult } from '@duckdb/node-api';
import type { ColumnType } from '#tables';
import { OFFLINE } from '../database/file.js';
import { Session } from '../database/session.js';
import { literal, sql } from '../database/sql.js';
import { GRACE_MS, markInUse, type Snapshot } from '../parquet/table-folder.js';
import { columnTypeOf, readableValue } from './readable-value.js';
import { defineViews, noHistoryError, turnViewsIntoTables } from './views.js';

const COPIES_DATABASE = /\b(EXPORT|COPY\s+FROM)\s+DATABASE\b/i;

export interface Answer {
  columns: string[];
  /** Of each column. What no table format has a type for is text. */
  types: ColumnType[];
  batches: AsyncIterable<Record<string, unknown>[]>;
}

/** Runs a user's SQL over the history as it was on opening. Not for use inside a service. */
export class HistoryReader {
  private leaseTimer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
  ) {}

  static async open(dataDir: string): Promise<HistoryReader> {
    if (!existsSync(dataDir)) throw noHistoryError(dataDir);
    const settings = { ...OFFLINE, temp_directory: join(tmpdir(), `oddlobe-${randomUUID()}`) };
    const instance = await DuckDBInstance.create(':memory:', settings);
    const reader = new HistoryReader(instance, await instance.connect());
    try {
      const session = new Session(reader.connection);
      await session.run(sql`SET TimeZone = 'UTC'; ATTACH ':memory:' AS scratch`);
      const snapshots = await defineViews(session, await realpath(dataDir));
      reader.leaseTimer = setInterval(() => snapshots.forEach(renewLease), GRACE_MS / 5).unref();
    } catch (error) {
      reader.close();
      throw error;
    }
    return reader;
  }

  /** Of several statements, the last gives the answer. */
  async run(statements: string): Promise<Answer> {
    if (COPIES_DATABASE.test(statements)) await turnViewsIntoTables(new Session(this.connection));
    const result = (await this.isOneSelect(statements))
      ? await this.throughTable(statements)
      : await this.connection.run(statements);
    const columns = result.deduplicatedColumnNames();
    return {
      columns,
      types: result.columnTypes().map(columnTypeOf),
      batches: batchesOf(result, columns),
    };
  }

  async exportParquet(select: string, file: string): Promise<void> {
    const copy = sql`COPY (FROM query(${literal(select)})) TO ${literal(resolve(file))}
      (FORMAT parquet, COMPRESSION zstd)`;
    await this.connection.run(copy.text);
  }

  close(): void {
    clearInterval(this.leaseTimer);
    this.connection.closeSync();
    this.instance.closeSync();
  }

  private async isOneSelect(statements: string): Promise<boolean> {
    const [count] = await new Session(this.connection).column<bigint | null>(
      sql`SELECT json_array_length(json_serialize_sql(${statements}::VARCHAR), 'statements')`,
    );
    return count === 1n;
  }

  /** A table can spill to disk. Streaming the query itself would end in silence if it failed. */
  private async throughTable(select: string): Promise<DuckDBResult> {
    // On its own first, so that a message points into the user's text.
    (await this.connection.prepare(select)).destroySync();
    await this.connection.run(
      sql`CREATE OR REPLACE TABLE scratch.answer AS FROM query(${literal(select)})`.text,
    );
    return this.connection.stream('FROM scratch.answer');
  }
}

async function* batchesOf(result: DuckDBResult, columns: string[]): Answer['batches'] {
  for await (const chunk of result) {
    yield chunk
      .convertRows(readableValue)
      .map((values) => Object.fromEntries(columns.map((column, i) => [column, values[i]])));
  }
}

function renewLease(snapshot: Snapshot): void {
  try {
    markInUse(snapshot);
  } catch {
    // A reader who may not write has the usual grace and no more.
  }
}
