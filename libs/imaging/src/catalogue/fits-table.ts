import type { ByteSource } from '../byte-source.js';
import {
  cellOf,
  MAX_COLUMNS,
  NUMERIC_TYPES,
  readColumns,
  readNumber,
  readRow,
} from '../fits/binary-table.js';
import { type Hdu, readHdus } from '../fits/hdu.js';
import { type Header, parseFitsNumber } from '../fits/header.js';
import type { Column, Row, Table } from './table.js';

interface FitsColumn extends Column {
  readonly read: (row: Buffer) => string;
}

export function* readFitsTables(source: ByteSource): Generator<Table> {
  for (const hdu of readHdus(source)) {
    if (hdu.kind !== 'table') continue;
    if (/1950/.test(hdu.header.text('EQUINOX') ?? '')) {
      throw new Error('the positions are B1950; convert them to ICRS or J2000');
    }
    const columns =
      hdu.header.text('XTENSION') === 'TABLE' ? asciiColumns(hdu) : binaryColumns(hdu);
    yield { columns, rows: readRows(source, hdu, columns) };
  }
}

function* readRows(source: ByteSource, hdu: Hdu, columns: FitsColumn[]): Generator<Row> {
  for (let index = 0; (index + 1) * hdu.axes[0] <= hdu.dataBytes && index < hdu.axes[1]; index++) {
    const row = readRow(source, hdu, index);
    yield { where: `row ${index + 1}`, cell: (column) => columns[column].read(row) };
  }
}

const describe = (header: Header, number: number): Column => ({
  name: header.text(`TTYPE${number}`) ?? '',
  unit: header.text(`TUNIT${number}`),
  ucd: header.text(`TUCD${number}`),
});

const textOf = (bytes: Buffer): string => bytes.toString('utf8').split('\0', 1)[0].trim();

function binaryColumns(hdu: Hdu): FitsColumn[] {
  return readColumns(hdu).map((column) => {
    const scale = scaler(hdu.header, column.number);
    const read = (row: Buffer): string => {
      if (column.type === 'A') return textOf(cellOf(row, column));
      return column.type in NUMERIC_TYPES ? scale(readNumber(row, column)) : '';
    };
    return { ...describe(hdu.header, column.number), read };
  });
}

function asciiColumns({ header, axes }: Hdu): FitsColumn[] {
  return Array.from({ length: Math.min(header.count('TFIELDS'), MAX_COLUMNS) }, (_, index) => {
    const number = index + 1;
    const [, type, width] = /^([AIFED])(\d+)/.exec(header.text(`TFORM${number}`) ?? '') ?? [];
    const start = header.count(`TBCOL${number}`) - 1;
    const end = start + Number(width);
    if (!(start >= 0 && start < end && end <= axes[0])) {
      throw new Error(`column ${number} of the table lies outside its rows`);
    }
    const scale = scaler(header, number);
    const read = (row: Buffer): string => {
      const text = textOf(row.subarray(start, end));
      if (text === header.text(`TNULL${number}`)) return '';
      if (type === 'I' && /^[+-]?\d+$/.test(text)) return scale(BigInt(text));
      return type === 'A' || Number.isNaN(parseFitsNumber(text))
        ? text
        : scale(parseFitsNumber(text));
    };
    return { ...describe(header, number), read };
  });
}

/** Applies TNULL, TSCAL and TZERO. A long keeps all its digits, since it may be an id. */
function scaler(header: Header, number: number): (stored: number | bigint) => string {
  const blank = header.text(`TNULL${number}`);
  const [scale, zero] = [
    header.number(`TSCAL${number}`) ?? 1,
    header.number(`TZERO${number}`) ?? 0,
  ];
  return (stored) => {
    if (String(stored) === blank || Number.isNaN(stored)) return '';
    const isExact = typeof stored === 'bigint' && scale === 1 && Number.isInteger(zero);
    return String(isExact ? stored + BigInt(zero) : Number(stored) * scale + zero);
  };
}
