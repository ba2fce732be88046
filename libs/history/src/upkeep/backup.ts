import { existsSync } from 'node:fs';
import { type FileHandle, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { DuckDBInstance } from '@duckdb/node-api';
import { messageOf } from '#common';
import type { Database } from '../database/database.js';
import { CHECKPOINT_THRESHOLD, databasePath, OFFLINE } from '../database/file.js';
import { Session } from '../database/session.js';
import { literal, sql } from '../database/sql.js';

const CHUNK_BYTES = 2 ** 20;
/** DuckDB's three headers. Every checkpoint changes one of them. */
const HEADER_BYTES = 3 * 4096;

/** The database file as it was at one moment. */
export interface Copy {
  bytes: number;
  chunks: AsyncIterable<Buffer>;
}

/** Worth trying again in a moment. */
export class TooBusyToCopyError extends Error {}

/**
 * Copies the history while it is being written. Between checkpoints DuckDB writes only to its log,
 * so with checkpoints held off the file itself is the copy, and no second one takes up the disk.
 */
export class Backups {
  private file: FileHandle | undefined;
  private isUnderWay = false;

  constructor(private readonly database: Database) {}

  /** The copy holds all that was committed before the call, and is valid until `use` ends. */
  async take(use: (copy: Copy) => Promise<void>): Promise<void> {
    if (this.isUnderWay) throw new TooBusyToCopyError('Another backup is under way');
    this.isUnderWay = true;
    try {
      const file = (this.file ??= await open(this.database.path, 'r'));
      const frozen = await this.database.write((session) => this.freeze(session, file));
      if (!frozen) throw new TooBusyToCopyError('A long query holds the history just now');
      await use({ bytes: frozen.bytes, chunks: chunksOf(file, frozen.bytes, frozen.header) });
    } finally {
      const thaw = sql`SET checkpoint_threshold = ${literal(CHECKPOINT_THRESHOLD)}`;
      // This fails only if the file is closed or will be opened afresh, which resets the setting.
      await this.database.write((session) => session.run(thaw)).catch(() => undefined);
      this.isUnderWay = false;
    }
  }

  /** Only after the database: closing any handle on its file drops the lock of this process. */
  async close(): Promise<void> {
    await this.file?.close();
  }

  /** Undefined if the log could not be emptied into the file, since a query still needs old rows. */
  private async freeze(
    session: Session,
    file: FileHandle,
  ): Promise<{ bytes: number; header: Buffer } | undefined> {
    try {
      await session.run(sql`CHECKPOINT; SET checkpoint_threshold = '1000TB'`);
    } catch (error) {
      if (messageOf(error).includes('Cannot CHECKPOINT')) return undefined;
      throw error;
    }
    const log = `${this.database.path}.wal`;
    if (existsSync(log) && (await stat(log)).size > 0) return undefined;
    return { bytes: (await file.stat()).size, header: await read(file, 0, HEADER_BYTES) };
  }
}

async function* chunksOf(file: FileHandle, bytes: number, header: Buffer): AsyncGenerator<Buffer> {
  for (let at = 0; at < bytes; at += CHUNK_BYTES) {
    const chunk = await read(file, at, Math.min(CHUNK_BYTES, bytes - at));
    // A failed write makes the database open afresh, and that takes a checkpoint.
    if (!header.equals(await read(file, 0, HEADER_BYTES))) {
      throw new Error('The history was checkpointed while it was being copied');
    }
    yield chunk;
  }
}

async function read(file: FileHandle, position: number, length: number): Promise<Buffer> {
  return (await file.read(Buffer.alloc(length), 0, length, position)).buffer;
}

export interface BackupContents {
  sources: number;
  alerts: number;
  labels: number;
  bytes: number;
}

/** Makes a data folder of a copy. The file takes its name only when it is whole and opens. */
export async function saveBackup(
  dataDir: string,
  download: () => Promise<AsyncIterable<Uint8Array>>,
): Promise<BackupContents> {
  const path = databasePath(dataDir);
  const draft = `${path}.partial`;
  await mkdir(dataDir, { recursive: true });
  await rm(draft, { force: true });
  if ((await readdir(dataDir)).some((name) => /^(history\.duckdb|parquet$)/.test(name))) {
    throw new Error(`${dataDir} holds a history already. Give each backup a folder of its own.`);
  }
  const file = await open(draft, 'wx');
  try {
    for await (const chunk of await download()) await file.writeFile(chunk);
    await file.datasync();
    const contents = { ...(await countRows(draft)), bytes: (await file.stat()).size };
    await rename(draft, path);
    return contents;
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}

async function countRows(path: string): Promise<Omit<BackupContents, 'bytes'>> {
  const instance = await DuckDBInstance.create(':memory:', OFFLINE);
  const session = new Session(await instance.connect());
  try {
    await session.run(sql`ATTACH ${literal(path)} AS copy (TYPE duckdb, READ_ONLY); USE copy`);
    const [counts] = await session.rows<BackupContents>(sql`
      SELECT (SELECT count(*) FROM sources) AS sources, (SELECT count(*) FROM alerts) AS alerts,
        (SELECT count(label) FROM labels) AS labels`);
    return counts;
  } catch (cause) {
    throw new Error(`The copy does not open as a history: ${messageOf(cause)}`, { cause });
  } finally {
    session.close();
    instance.closeSync();
  }
}
