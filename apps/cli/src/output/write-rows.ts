import type { Writable } from 'node:stream';
import { type Format, RowWriter } from './rows.js';

/** Prints rows that are all at hand. The first decides the columns. */
export function writeRows(rows: readonly object[], format: Format, output?: Writable): void {
  const writer = new RowWriter(format, Object.keys(rows[0]), output);
  for (const row of rows) writer.write(row);
  writer.end();
}
