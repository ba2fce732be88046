import { statSync } from 'node:fs';
import type { ByteSource } from '../byte-source.js';
import { openFileSource } from '../file-source.js';
import { formatOf } from '../format.js';
import { streamText } from '../text.js';
import { findPosition } from './columns.js';
import type { CatalogueOptions, CatalogueSource } from './source.js';
import { type BadRow, listColumns, SourceReader } from './source-reader.js';
import type { Column, Table } from './table.js';

const LISTED_BAD_ROWS = 10_000;

const OTHER_FILES: [RegExp, string][] = [
  [/^$/, 'the file is empty'],
  [/^(504b0304|d0cf11e0)/, 'this is a workbook or a zip archive; save the table as CSV'],
  [/^89484446/, 'this is HDF5; save the table as FITS, Parquet or CSV'],
  [/^(4152524f5731|53514c697465)/, 'this is Arrow or SQLite; save the table as Parquet or CSV'],
  [/^(425a683.3141|fd377a58|28b52ffd|1f9d)/, 'only gzip compression is supported; unpack the file'],
  [/^(89504e47|ffd8ff|25504446)/, 'this is a picture or a PDF, not a table'],
];

export interface ScanReport {
  /** Each problem starts with the row's line, or its number in a binary table. */
  readonly badRows: BadRow[];
  /** Guesses that the user should check. */
  readonly warnings: string[];
}

/**
 * Hands over each source of a catalogue in turn, holding none. The format is told from the bytes.
 * Throws, with the cause, if there is no source at all.
 */
export async function scanCatalogue(
  path: string,
  options: CatalogueOptions,
  onSource: (source: CatalogueSource) => void,
): Promise<ScanReport> {
  // Opening a pipe or a device could block for ever.
  if (!statSync(path).isFile()) throw new Error('not a regular file');
  const file = await openFileSource(path);
  try {
    const { tables, isGuessed = false } = await openTables(file, options);
    const [table, reader] = firstWithPositions(tables, options);
    let isGarbled = false;
    const badRows = await readRows(table, reader, (source) => {
      isGarbled ||= isGuessed && /[^ -~]/.test(source.name ?? '');
      onSource(source);
    });
    const garbled =
      'it is not Unicode, so its names were read as Windows-1252. Save it as UTF-8 if they look wrong';
    return { badRows, warnings: isGarbled ? [...reader.warnings, garbled] : reader.warnings };
  } finally {
    file.close();
  }
}

/** The readers load their libraries only when needed, since every command starts by loading this file. */
async function openTables(
  file: ByteSource,
  options: CatalogueOptions,
): Promise<{ tables: Iterable<Table>; isGuessed?: boolean }> {
  const start = file.read(0, 8);
  const refusal = OTHER_FILES.find(([signature]) => signature.test(start.toString('hex')));
  if (refusal) throw new Error(refusal[1]);
  if (formatOf(file) === 'fits') {
    return { tables: (await import('./fits-table.js')).readFitsTables(file) };
  }
  if (start.toString('latin1').startsWith('PAR1')) {
    return { tables: [await (await import('./parquet.js')).readParquet(file)] };
  }
  const { pieces, isGuessed } = streamText(file);
  const [opening] = pieces;
  const tables = /^\s*</.test(opening)
    ? (await import('./votable.js')).readVoTables(pieces)
    : [(await import('./text/read-text.js')).readTextTable(pieces, options)];
  return { tables, isGuessed };
}

function firstWithPositions(
  tables: Iterable<Table>,
  options: CatalogueOptions,
): [Table, SourceReader] {
  const seen: Column[] = [];
  for (const table of tables) {
    const position = findPosition(table.columns, options);
    if (position) return [table, new SourceReader(table, position, options)];
    seen.push(...table.columns);
  }
  if (seen.length === 0) throw new Error('found no table in it');
  const { raColumn = 'RA', decColumn = 'Dec' } = options;
  throw new Error(
    `found no table with position columns such as ${raColumn} and ${decColumn}; its columns are ${listColumns(seen)}. Name the two with --ra-column and --dec-column`,
  );
}

async function readRows(
  table: Table,
  reader: SourceReader,
  onSource: (source: CatalogueSource) => void,
): Promise<BadRow[]> {
  const badRows: BadRow[] = [];
  let [good, bad] = [0, 0];
  for await (const row of table.rows(reader.wanted)) {
    const result: CatalogueSource | BadRow = 'problem' in row ? row : reader.read(row.cell);
    if (!('problem' in result)) {
      good++;
      onSource(result);
    } else if (++bad <= LISTED_BAD_ROWS) {
      const problem = `${table.placeName} ${row.place}: ${result.problem}`;
      // Copied, since a slice of a string keeps the whole of it in memory.
      badRows.push(structuredClone({ name: result.name, problem }));
    }
  }
  if (good + bad === 0) throw new Error('the table has no rows');
  if (good === 0) throw new Error(`no row has a position (${bad} tried); ${badRows[0].problem}`);
  if (bad > badRows.length) badRows.push({ problem: `${bad - badRows.length} more rows are bad` });
  return badRows;
}
