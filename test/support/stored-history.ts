import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { scratchFolder } from './scratch.js';

/** A data folder as the release with this history format wrote it. */
export function copyOfFixture(version: number, { withDatabase = true } = {}) {
  const folder = scratchFolder();
  const fixture = join(import.meta.dirname, '..', 'fixtures', `history-v${version}`);
  cpSync(fixture, folder, { recursive: true, verbatimSymlinks: true });
  const database = join(folder, 'history.duckdb');
  if (withDatabase) writeFileSync(database, gunzipSync(readFileSync(`${database}.gz`)));
  return folder;
}
