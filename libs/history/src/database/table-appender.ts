import { type DuckDBAppender, type DuckDBConnection, DuckDBDataChunk } from '@duckdb/node-api';
import type { DuckDBType } from '@duckdb/node-api';
import { toCamelCase, toColumnValue } from './values.js';

const CHUNK_ROWS = 2048;

interface Column {
  field: string;
  type: DuckDBType;
}

/** Appends records to a table by data chunks. A column takes the field of its name in camel case. */
export class TableAppender {
  // One chunk serves every call: the garbage collector cannot see a chunk's size, so it would let
  // spent ones pile up.
  private readonly chunk: DuckDBDataChunk;

  private constructor(
    private readonly appender: DuckDBAppender,
    private readonly columns: Column[],
  ) {
    this.chunk = DuckDBDataChunk.create(columns.map((column) => column.type));
  }

  static async create(connection: DuckDBConnection, table: string): Promise<TableAppender> {
    const layout = await connection.run(`FROM ${table} LIMIT 0`);
    const columns = layout
      .columnNames()
      .map((name, i) => ({ field: toCamelCase(name), type: layout.columnType(i) }));
    return new TableAppender(await connection.createAppender(table), columns);
  }

  append(records: readonly object[]): void {
    for (let start = 0; start < records.length; start += CHUNK_ROWS) {
      this.fillChunk(records.slice(start, start + CHUNK_ROWS) as Record<string, unknown>[]);
      this.appender.appendDataChunk(this.chunk);
      this.appender.flushSync();
    }
  }

  /** Drops what a failed call left behind, which closing would otherwise write. */
  close(): void {
    this.appender.clear();
    this.appender.closeSync();
  }

  private fillChunk(records: Record<string, unknown>[]): void {
    this.chunk.reset();
    this.chunk.rowCount = records.length;
    this.columns.forEach(({ field, type }, column) => {
      const values = records.map((record) => toColumnValue(record[field], type));
      this.chunk.setColumnValues(column, values);
    });
  }
}
