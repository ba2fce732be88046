import type { ByteSource } from '../byte-source.js';
import { openFileSource } from '../file-source.js';
import { formatOf } from '../format.js';
import type { SkyPosition } from '../raster.js';
import { decodeText } from '../text.js';
import { chooseColumns, type ColumnChoice, readPosition } from './columns.js';
import { readFitsTables } from './fits-table.js';
import { SPREADSHEET_ERROR, type Table } from './table.js';

const MAX_TEXT_BYTES = 256 * 2 ** 20;
const WORKBOOK_SIGNATURES = ['504b0304', 'd0cf11e0'];

export interface CatalogueSource extends SkyPosition {
  readonly name?: string;
  /** The largest extent that the catalogue gives. */
  readonly sizeArcsec?: number;
  /** The cells asked for with `carryColumns`, by the names of their columns. */
  readonly columns?: Readonly<Record<string, string>>;
}

/** The columns to use, where their names are not recognised. */
export interface CatalogueColumns {
  readonly raColumn?: string;
  readonly decColumn?: string;
  readonly idColumn?: string;
}

export interface CatalogueOptions extends CatalogueColumns {
  /** Further columns to keep with each source, or true for all. */
  readonly carryColumns?: readonly string[] | true;
}

export interface ScanReport {
  /** Each problem starts with the row's line, or its number in a binary table. */
  readonly badRows: { readonly name?: string; readonly problem: string }[];
  readonly warnings: string[];
}

export async function scanCatalogue(
  path: string,
  _options: CatalogueOptions,
  onSource: (source: CatalogueSource) => void,
): Promise<ScanReport> {
  const source = await openFileSource(path);
  try {
    const { text, isGuessed } =
      formatOf(source) === 'fits'
        ? { text: undefined, isGuessed: false }
        : decodeText(readTextBytes(source));
    const { sources, badRows } = readFirstCatalogue(
      text === undefined ? readFitsTables(source) : await readTextTables(text),
    );
    sources.forEach(onSource);
    const isGarbled = isGuessed && sources.some(({ name }) => /[^ -~]/.test(name ?? ''));
    const warning = `${path} is not Unicode; its names were read as Windows-1252. Save it as UTF-8 if they look wrong.`;
    return { badRows, warnings: isGarbled ? [warning] : [] };
  } finally {
    source.close();
  }
}

function readTextBytes(source: ByteSource): Buffer {
  if (source.size === 0) throw new Error('the file is empty');
  if (source.size > MAX_TEXT_BYTES) {
    throw new Error(`a text catalogue is limited to ${MAX_TEXT_BYTES} bytes; save it as FITS`);
  }
  if (WORKBOOK_SIGNATURES.includes(source.read(0, 4).toString('hex'))) {
    throw new Error('this is a workbook or a zip archive; save the table as CSV');
  }
  return source.read(0, source.size);
}

async function readTextTables(text: string): Promise<Table[]> {
  if (/^\s*</.test(text)) return (await import('./votable.js')).readVoTables(text);
  const table = (await import('./text-table.js')).readTextTable(text);
  return table ? [table] : [];
}

type Rows = Pick<ScanReport, 'badRows'> & { sources: CatalogueSource[] };

function readFirstCatalogue(tables: Iterable<Table>): Rows {
  const seen: string[] = [];
  for (const table of tables) {
    const choice = chooseColumns(table.columns);
    if (choice) return readRows(table, choice);
    seen.push(...table.columns.map(({ name }) => name));
  }
  const found = seen.length > 0 ? ` (its columns are ${seen.slice(0, 20).join(', ')})` : '';
  throw new Error(`found no table with position columns such as RA and Dec${found}`);
}

function readRows({ rows }: Table, choice: ColumnChoice): Rows {
  const { sources, badRows }: Rows = { sources: [], badRows: [] };
  for (const row of rows) {
    if ('problem' in row) {
      badRows.push({ problem: `${row.where}: ${row.problem}` });
      continue;
    }
    const text = choice.id === undefined ? '' : row.cell(choice.id);
    const name = text === '' || SPREADSHEET_ERROR.test(text) ? undefined : text;
    const position = readPosition(row.cell, choice);
    if (typeof position === 'string') badRows.push({ name, problem: `${row.where}: ${position}` });
    else sources.push({ name, ra: position.ra, dec: position.dec });
  }
  return { sources, badRows };
}
