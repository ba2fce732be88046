import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import {
  type Batches,
  type Cell,
  type Column,
  inAscii,
  type MeasuredColumn,
  type MeasuredTable,
  type Row,
  textOf,
} from './table.js';

const MEMORY_BYTES = 8 * 2 ** 20;

/** The lowest 64-bit integer is left out: FITS marks a missing value with it. */
const LARGEST_INTEGER = 2n ** 63n - 1n;

/**
 * Reads all the rows, and then hands them to a writer along with their measures. They are read
 * only once, because a live history could answer differently the second time.
 */
export async function* withMeasures<Piece>(
  columns: readonly Column[],
  batches: Batches,
  write: (table: MeasuredTable) => AsyncIterable<Piece>,
): AsyncGenerator<Piece> {
  const spool = new Spool();
  try {
    let measured = columns.map((column) => ({ ...column, length: 0, isAscii: true }));
    let rowCount = 0;
    for await (const rows of batches) {
      measured = measured.map((column, i) =>
        widened(
          column,
          rows.map((row) => row[i]),
        ),
      );
      rowCount += rows.length;
      await spool.add(rows);
    }
    yield* write({ columns: measured, rowCount, batches: spool });
  } finally {
    await spool.close();
  }
}

function widened(column: MeasuredColumn, cells: Cell[]): MeasuredColumn {
  let { type, length, isAscii } = column;
  if (type === 'number' || type === 'boolean') return column;
  for (const cell of cells) {
    if (cell === null) continue;
    if (type === 'numbers') {
      length = Math.max(length, (cell as readonly unknown[]).length);
      continue;
    }
    // As text, an integer of more than 64 bits keeps its digits.
    if (typeof cell === 'bigint' && (cell < 0 ? -cell : cell) > LARGEST_INTEGER) type = 'text';
    const text = textOf(cell);
    const spelt = inAscii(text);
    length = Math.max(length, spelt.length);
    isAscii &&= spelt === text;
  }
  return { ...column, type, length, isAscii };
}

/** Keeps the first batches in memory, and the rest in a temporary file. */
class Spool implements AsyncIterable<Row[]> {
  private readonly batches: (Buffer | { position: number; length: number })[] = [];
  private bytes = 0;
  private file: FileHandle | undefined;

  async add(rows: readonly Row[]): Promise<void> {
    const batch = serialize(rows);
    this.bytes += batch.length;
    if (this.bytes <= MEMORY_BYTES) return void this.batches.push(batch);
    this.file ??= await openNameless();
    this.batches.push({ position: (await this.file.stat()).size, length: batch.length });
    await this.file.appendFile(batch);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row[]> {
    for (const batch of this.batches) {
      const bytes = Buffer.isBuffer(batch)
        ? batch
        : (await this.file!.read({ buffer: Buffer.alloc(batch.length), ...batch })).buffer;
      yield deserialize(bytes) as Row[];
    }
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}

/** Without a name, the file goes with its process however that ends. */
async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `oddlobe-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await rm(path);
  return file;
}
