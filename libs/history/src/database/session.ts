import type { DuckDBConnection, DuckDBMaterializedResult } from '@duckdb/node-api';
import type { Sql } from './sql.js';
import { TableAppender } from './table-appender.js';
import { fromColumnValue, toCamelCase, toColumnValue, typeOfParameter } from './values.js';

/** A connection that speaks in plain values. It runs one statement at a time. */
export class Session {
  private readonly appenders = new Map<string, TableAppender>();

  constructor(private readonly connection: DuckDBConnection) {}

  run({ text, parameters }: Sql): Promise<DuckDBMaterializedResult> {
    if (parameters.length === 0) return this.connection.run(text);
    const types = parameters.map(typeOfParameter);
    const values = parameters.map((value, i) => toColumnValue(value, types[i]));
    return this.connection.run(text, values, types);
  }

  /** The rows of a query, with its column names in camel case. */
  async rows<Row>(query: Sql): Promise<Row[]> {
    const result = await this.run(query);
    const fields = result.columnNames().map(toCamelCase);
    const rows: Row[] = [];
    for (let chunk = 0; chunk < result.chunkCount; chunk++) {
      for (const values of result.getChunk(chunk).convertRows(fromColumnValue)) {
        rows.push(Object.fromEntries(fields.map((field, i) => [field, values[i]])) as Row);
      }
    }
    return rows;
  }

  async row<Row>(query: Sql): Promise<Row | undefined> {
    return (await this.rows<Row>(query)).at(0);
  }

  /** The values of a query's only column. */
  async column<Value>(query: Sql): Promise<Value[]> {
    const rows = await this.rows<Record<string, Value>>(query);
    return rows.map((row) => Object.values(row)[0]);
  }

  async append(table: string, records: readonly object[]): Promise<void> {
    const appender =
      this.appenders.get(table) ?? (await TableAppender.create(this.connection, table));
    this.appenders.set(table, appender);
    appender.append(records);
  }

  /** For a temporary table, whose columns may be others the next time. */
  async appendOnce(table: string, records: readonly object[]): Promise<void> {
    const appender = await TableAppender.create(this.connection, table);
    try {
      appender.append(records);
    } finally {
      appender.close();
    }
  }

  /** After a failure the session is fit only to be closed, which rolls the transaction back. */
  async transaction<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.connection.run('BEGIN');
    const result = await work();
    await this.connection.run('COMMIT');
    return result;
  }

  close(): void {
    for (const appender of this.appenders.values()) appender.close();
    this.connection.closeSync();
  }
}
