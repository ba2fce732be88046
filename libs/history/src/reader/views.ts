import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '#common';
import { databasePath, isLocked, openPaths } from '../database/file.js';
import { refuseNewer, SCHEMA_VERSION, storedVersion } from '../database/schema.js';
import type { Session } from '../database/session.js';
import { joinSql, literal, Sql, sql } from '../database/sql.js';
import {
  PUBLISHED_COLUMNS,
  PUBLISHED_TABLES,
  type PublishedTable,
} from '../parquet/published-tables.js';
import { lastSeqOf, parseSegments } from '../parquet/segments.js';
import { trustedSeq } from '../parquet/stale-rows.js';
import { parquetPath, type Snapshot, TableFolder } from '../parquet/table-folder.js';
import { publishedVersion } from '../parquet/version.js';

/**
 * Defines the history's tables in an empty database, and returns the snapshots that they read.
 *
 * While an archive runs they are its Parquet files. Otherwise the rows that a crash left
 * unpublished are copied to the database `scratch`, and the file is let go before any user's SQL runs.
 */
export async function defineViews(session: Session, dataDir: string): Promise<Snapshot[]> {
  const version = await publishedVersion(dataDir);
  refuseNewer(version, parquetPath(dataDir));
  const snapshots = PUBLISHED_TABLES.map((table) =>
    version > 0 ? new TableFolder(dataDir, table).current() : undefined,
  );

  const isAttached = await attach(session, databasePath(dataDir));
  for (const [i, table] of PUBLISHED_TABLES.entries()) {
    const snapshot = snapshots[i];
    const rows = isAttached
      ? await withUnpublished(session, table, version === SCHEMA_VERSION ? snapshot : undefined)
      : snapshot && rowsOf(table, snapshot);
    if (!rows) throw noHistoryError(dataDir);
    await session.run(sql`CREATE VIEW ${new Sql(table)} AS ${rows}`);
  }
  if (isAttached) await session.run(sql`DETACH stored`);
  return snapshots.filter((snapshot) => snapshot !== undefined);
}

/** DuckDB exports and copies the definition of a view, and not its rows. */
export async function turnViewsIntoTables(session: Session): Promise<void> {
  const views = await session.column<string>(
    sql`SELECT view_name FROM duckdb_views() WHERE database_name = 'memory' AND NOT internal`,
  );
  for (const table of PUBLISHED_TABLES.filter((name) => views.includes(name))) {
    const name = new Sql(table);
    await session.run(sql`
      CREATE TABLE copied AS FROM ${name}; DROP VIEW ${name}; ALTER TABLE copied RENAME TO ${name}`);
  }
}

export function noHistoryError(dataDir: string): Error {
  return new Error(
    existsSync(databasePath(dataDir))
      ? `The archive has published nothing in ${dataDir} yet. Try again once it is ready.`
      : `There is no history in ${dataDir}. Name the monitor's folder with --data.`,
  );
}

/** False when the file is absent, has no tables yet or is held by an archive. */
async function attach(session: Session, path: string): Promise<boolean> {
  if (!existsSync(path) || openPaths.has(path)) return false;
  try {
    await session.run(sql`ATTACH ${literal(path)} AS stored (READ_ONLY); USE stored`);
  } catch (cause) {
    if (isLocked(cause)) return false;
    throw new Error(`Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
  const version = await storedVersion(session);
  refuseNewer(version, path);
  await session.run(sql`USE memory`);
  return version > 0;
}

async function withUnpublished(
  session: Session,
  table: PublishedTable,
  snapshot: Snapshot | undefined,
): Promise<Sql> {
  const name = new Sql(table);
  const published = await trustedSeq(
    session,
    table,
    lastSeqOf(parseSegments(snapshot?.files ?? []) ?? []),
  );
  await session.run(sql`
    CREATE TABLE scratch.${name} AS SELECT ${PUBLISHED_COLUMNS[table]} FROM stored.${name}
    WHERE ${published > 0 ? sql`seq > ${published}` : sql`true`}`);
  const rest = sql`FROM scratch.${name}`;
  return snapshot && published > 0 ? sql`${rowsOf(table, snapshot)} UNION ALL ${rest}` : rest;
}

function rowsOf(table: PublishedTable, { path, files }: Snapshot): Sql {
  // DuckDB takes every path for a pattern, and a folder named a=b for a column.
  const paths = files.map((file) => literal(join(path, file).replace(/[*?[]/g, '[$&]')));
  // Read from Parquet, one null list makes list_distance refuse its neighbours too, until copied.
  const columns = table === 'sources' ? sql`* REPLACE (descriptor[:] AS descriptor)` : sql`*`;
  return sql`SELECT ${columns} FROM read_parquet([${joinSql(paths, ', ')}], hive_partitioning = false)`;
}
