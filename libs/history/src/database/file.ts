import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DuckDBInstance } from '@duckdb/node-api';
import { messageOf } from '#common';
import { MEMORY_LIMIT } from './memory.js';

export const databasePath = (dataDir: string): string => join(dataDir, 'history.duckdb');

/** DuckDB would otherwise download an extension on first use. */
export const OFFLINE = { autoinstall_known_extensions: 'false' };

export const CHECKPOINT_THRESHOLD = '32MB';

const SETTINGS = {
  ...OFFLINE,
  autoload_known_extensions: 'false',
  storage_compatibility_version: 'v1.4.0',
  memory_limit: MEMORY_LIMIT,
  // Each statement runs on its caller's thread and no other, which leaves the cores to scoring.
  threads: '1',
  // Lets Parquet's row groups be limited in bytes. One thread keeps the order all the same.
  preserve_insertion_order: 'false',
  checkpoint_threshold: CHECKPOINT_THRESHOLD,
  // Merging row groups would rewrite up to 122,880 wide rows inside a commit.
  max_vacuum_tasks: '0',
  // Our sorts read narrow columns. This would fetch their winners by a second pass over the table.
  late_materialization_max_rows: '0',
};

const READER_PATIENCE_MS = 120_000;
const READER_POLL_MS = 100;

/** The files open in this process. A lock is no guard here, and a second opening would drop it. */
export const openPaths = new Set<string>();

export const isLocked = (error: unknown): boolean => /Could not set lock/.test(messageOf(error));

const isLockedByReader = (error: unknown): boolean =>
  isLocked(error) && messageOf(error).includes('in read-only mode');

export function inUseError(path: string, holder: string): Error {
  return new Error(`${path} is in use by ${holder}. A data folder takes one archive at a time.`);
}

/** Opens the file for writing. It waits for a reader such as `query`, and refuses to share. */
export async function openFile(path: string): Promise<DuckDBInstance> {
  // DuckDB would take the rest of the path for a URL's query, and put its log in the wrong place.
  if (path.includes('?')) throw new Error(`Cannot open ${path}: the path may not contain a ?`);
  const deadline = Date.now() + READER_PATIENCE_MS;
  for (;;) {
    try {
      if (!existsSync(path)) await createFile(path);
      return await DuckDBInstance.create(path, SETTINGS);
    } catch (cause) {
      if (!isLocked(cause)) throw new Error(`Cannot open ${path}: ${messageOf(cause)}`, { cause });
      const pid = /PID ([1-9]\d*)/.exec(messageOf(cause))?.[1];
      if (!isLockedByReader(cause) || Date.now() > deadline) {
        throw inUseError(path, pid ? `another process (PID ${pid})` : 'another process');
      }
    }
    await sleep(READER_POLL_MS);
  }
}

/** A file cut short in its header could never be opened, so it takes its name only when whole. */
async function createFile(path: string): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    (await DuckDBInstance.create(draft, SETTINGS)).closeSync();
    await link(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    await rm(draft, { force: true });
  }
}
