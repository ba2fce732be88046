import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { SCHEMA_VERSION } from '../database/schema.js';
import { parquetPath } from './table-folder.js';

const versionPath = (dataDir: string): string => join(parquetPath(dataDir), 'VERSION');

/** The schema version that the Parquet files follow, or 0 before all tables have been published. */
export async function publishedVersion(dataDir: string): Promise<number> {
  const path = versionPath(dataDir);
  return existsSync(path) ? Number(await readFile(path, 'utf8')) || 0 : 0;
}

export function markPublished(dataDir: string): Promise<void> {
  return writeFile(versionPath(dataDir), `${SCHEMA_VERSION}\n`);
}
