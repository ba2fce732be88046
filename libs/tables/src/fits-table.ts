import { withMeasures } from './measure-table.js';
import {
  type Batches,
  type Cell,
  type Column,
  type ColumnType,
  inAscii,
  type MeasuredColumn,
  type Row,
  textOf,
} from './table.js';

const BLOCK_BYTES = 2880;
const CARD_BYTES = 80;
const LONGEST_CARD_TEXT = 68;
const MOST_COLUMNS = 999;
const MISSING_INTEGER = -(2n ** 63n);

interface Encoding {
  /** The letter of TFORM. */
  code: string;
  itemBytes: number;
  /** The bytes are zero beforehand, which is an empty text and a missing truth value. */
  write(cell: Cell, bytes: Buffer, at: number, items: number): void;
}

const ENCODINGS: Record<ColumnType, Encoding> = {
  text: {
    code: 'A',
    itemBytes: 1,
    write: (cell, bytes, at) => bytes.write(inAscii(textOf(cell)), at, 'latin1'),
  },
  boolean: {
    code: 'L',
    itemBytes: 1,
    write: (cell, bytes, at) => cell !== null && bytes.write(cell ? 'T' : 'F', at),
  },
  integer: {
    code: 'K',
    itemBytes: 8,
    write: (cell, bytes, at) =>
      bytes.writeBigInt64BE(BigInt((cell as number | bigint | null) ?? MISSING_INTEGER), at),
  },
  number: {
    code: 'D',
    itemBytes: 8,
    write: (cell, bytes, at) => bytes.writeDoubleBE(Number(cell ?? NaN), at),
  },
  numbers: {
    code: 'D',
    itemBytes: 8,
    write(cell, bytes, at, items) {
      const values = (cell ?? []) as (number | null)[];
      for (let i = 0; i < items; i++) bytes.writeDoubleBE(values[i] ?? NaN, at + 8 * i);
    },
  },
};

type Cards = Record<string, string | number | bigint | boolean | undefined>;

/** A binary table in the first extension. Lists are filled up with NaN to the longest. */
export function writeFitsTable(
  columns: readonly Column[],
  batches: Batches,
): AsyncGenerator<Buffer> {
  if (columns.length > MOST_COLUMNS) {
    throw new Error(`A FITS table holds ${MOST_COLUMNS} columns, and this has ${columns.length}`);
  }
  return withMeasures(columns, batches, async function* (table) {
    const rowBytes = table.columns.reduce((sum, column) => sum + bytesOf(column), 0);
    yield header([{ SIMPLE: true, BITPIX: 8, NAXIS: 0, EXTEND: true }]);
    yield header([
      { XTENSION: 'BINTABLE', BITPIX: 8, NAXIS: 2, NAXIS1: rowBytes, NAXIS2: table.rowCount },
      { PCOUNT: 0, GCOUNT: 1, TFIELDS: columns.length, ORIGIN: 'oddlobe' },
      ...table.columns.map((column, i) => columnCards(column, i + 1)),
    ]);
    for await (const rows of table.batches) yield encodeRows(table.columns, rows, rowBytes);
    yield Buffer.alloc(paddingAfter(rowBytes * table.rowCount));
  });
}

const itemsOf = ({ type, length }: MeasuredColumn): number =>
  type === 'text' || type === 'numbers' ? Math.max(length, 1) : 1;

const bytesOf = (column: MeasuredColumn): number =>
  itemsOf(column) * ENCODINGS[column.type].itemBytes;

const paddingAfter = (bytes: number): number => (BLOCK_BYTES - (bytes % BLOCK_BYTES)) % BLOCK_BYTES;

function encodeRows(
  columns: readonly MeasuredColumn[],
  rows: readonly Row[],
  rowBytes: number,
): Buffer {
  const bytes = Buffer.alloc(rows.length * rowBytes);
  let at = 0;
  for (const row of rows) {
    columns.forEach((column, i) => {
      ENCODINGS[column.type].write(row[i], bytes, at, itemsOf(column));
      at += bytesOf(column);
    });
  }
  return bytes;
}

function columnCards(column: MeasuredColumn, n: number): Cards {
  // Cut to fit, two long names could become the same.
  const name = quotable(column.name).length > LONGEST_CARD_TEXT ? `column_${n}` : column.name;
  return {
    [`TTYPE${n}`]: name,
    [`TFORM${n}`]: `${itemsOf(column)}${ENCODINGS[column.type].code}`,
    [`TNULL${n}`]: column.type === 'integer' ? MISSING_INTEGER : undefined,
    [`TUNIT${n}`]: column.unit,
    [`TUCD${n}`]: column.ucd,
    [`TCOMM${n}`]: name === column.name ? column.description : column.name,
  };
}

const quotable = (text: string): string => inAscii(text).replaceAll("'", "''");

function header(groups: Cards[]): Buffer {
  const cards = groups
    .flatMap((group) => Object.entries(group))
    .flatMap(([key, value]) => (value === undefined ? [] : `${key.padEnd(8)}= ${valueOf(value)}`));
  const text = [...cards, 'END'].map((card) => card.padEnd(CARD_BYTES)).join('');
  return Buffer.from(text + ' '.repeat(paddingAfter(text.length)), 'latin1');
}

function valueOf(value: string | number | bigint | boolean): string {
  if (typeof value === 'boolean') return (value ? 'T' : 'F').padStart(20);
  if (typeof value !== 'string') return `${value}`.padStart(20);
  let text = value.slice(0, LONGEST_CARD_TEXT);
  while (quotable(text).length > LONGEST_CARD_TEXT) text = text.slice(0, -1);
  return `'${quotable(text).padEnd(8)}'`;
}
