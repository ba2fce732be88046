import { DuckDBInstance } from '@duckdb/node-api';
import { HistoryReader } from '../reader/history-reader.js';

export const PATIENTLY = { timeout: 60_000, interval: 25 };

/** As the `query` command reads. */
export async function query(dataDir: string, sql: string) {
  const reader = await HistoryReader.open(dataDir);
  try {
    const rows = [];
    for await (const batch of (await reader.run(sql)).batches) rows.push(...batch);
    return rows;
  } finally {
    reader.close();
  }
}

/** As anybody's DuckDB reads, knowing nothing of oddlobe. */
export async function plainQuery(sql: string) {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getRowObjectsJS();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** The three agree when the rows run from 1 with no gap and no repeat. */
export const census = (table: string) => `
  SELECT count(*)::INT AS count, count(DISTINCT id)::INT AS distinct, coalesce(max(seq), 0)::INT AS last
  FROM ${table}`;

export const whole = (count: unknown) => [{ count, distinct: count, last: count }];

export const filesOf = (dataDir: string, table: string) =>
  `'${dataDir}/parquet/${table}/*.parquet'`;
