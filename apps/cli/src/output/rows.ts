import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { csvCell } from '#tables';
import { tableCell, toCell, toJson } from './cells.js';

export const FORMATS = ['table', 'jsonl', 'csv'] as const;
export const QUERY_FORMATS = [...FORMATS, 'parquet', 'fits', 'vot'] as const;
export type Format = (typeof FORMATS)[number];

/** A table sizes its columns on the rows that arrive in this time, up to this many. */
const TABLE_WAIT_MS = 300;
const TABLE_WAIT_ROWS = 1000;

/** Prints rows as they come, in any of the formats. */
export class RowWriter {
  private readonly keys: string[];
  private readonly widths: number[];
  private heldRows: string[][] | undefined;
  private releaseTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly format: Format,
    private readonly columns: readonly string[],
    private readonly output: Writable = process.stdout,
  ) {
    this.keys = columns.map(toJson);
    this.widths = columns.map(() => 0);
    if (format === 'csv') this.print(columns.map(csvCell).join(','));
    if (format === 'table') {
      this.heldRows = [];
      this.addToTable(columns.map(tableCell));
    }
  }

  write(row: object): void {
    const values = this.columns.map((column) => (row as Record<string, unknown>)[column]);
    switch (this.format) {
      case 'jsonl':
        return this.print(
          `{${values.map((value, i) => `${this.keys[i]}:${toJson(value)}`).join(',')}}`,
        );
      case 'csv':
        return this.print(values.map(toCell).map(csvCell).join(','));
      case 'table':
        if (this.heldRows) this.releaseTimer ??= setTimeout(() => this.end(), TABLE_WAIT_MS);
        return this.addToTable(values.map(tableCell));
    }
  }

  /** Await this between batches of a long output, so that a slow reader does not fill memory. */
  async drained(): Promise<void> {
    if (this.output.writableNeedDrain) await once(this.output, 'drain');
  }

  /** Prints the rows that a table still holds. */
  end(): void {
    clearTimeout(this.releaseTimer);
    const rows = this.heldRows ?? [];
    this.heldRows = undefined;
    for (const cells of rows) this.addToTable(cells);
  }

  private addToTable(cells: string[]): void {
    cells.forEach((cell, i) => (this.widths[i] = Math.max(this.widths[i], cell.length)));
    if (!this.heldRows) {
      const padded = cells.map((cell, i) => cell.padEnd(this.widths[i]));
      return this.print(padded.join('  ').trimEnd());
    }
    if (this.heldRows.push(cells) > TABLE_WAIT_ROWS) this.end();
  }

  private print(line: string): void {
    const clearProgressBar = this.output === process.stdout && process.stdout.isTTY ? '\x1b[K' : '';
    this.output.write(`${clearProgressBar}${line}\n`);
  }
}
