import type { ByteSource } from '../byte-source.js';
import { ImageError } from '../image-error.js';
import type { Hdu } from './hdu.js';

export interface TableColumn {
  readonly name: string;
  /** The n of TTYPEn. */
  readonly number: number;
  /** The letter of TFORMn. */
  readonly type: string;
  /** For a variable-length array, the letter of its elements. */
  readonly elementType: string;
  readonly offset: number;
  readonly bytes: number;
}

export const MAX_COLUMNS = 999;
const FORM = /^(\d*)([LXBIJKAEDCMPQ])([A-Z]?)/;
// prettier-ignore
const TYPE_BYTES: Record<string, number> = {
  L: 1, X: 1 / 8, B: 1, I: 2, J: 4, K: 8, A: 1, E: 4, D: 8, C: 8, M: 16, P: 8, Q: 16,
};
export const NUMERIC_TYPES: Partial<Record<string, (row: Buffer, at: number) => number | bigint>> =
  {
    B: (row, at) => row.readUInt8(at),
    I: (row, at) => row.readInt16BE(at),
    J: (row, at) => row.readInt32BE(at),
    K: (row, at) => row.readBigInt64BE(at),
    E: (row, at) => row.readFloatBE(at),
    D: (row, at) => row.readDoubleBE(at),
  };

export function readColumns({ header, axes }: Hdu): TableColumn[] {
  const columns: TableColumn[] = [];
  let offset = 0;
  for (let number = 1; number <= Math.min(header.count('TFIELDS'), MAX_COLUMNS); number++) {
    const form = FORM.exec(header.text(`TFORM${number}`)?.toUpperCase() ?? '');
    if (!form) throw new ImageError('corrupt', `TFORM${number} is not a column format`);
    const [, repeat, type, elementType] = form;
    const bytes = Math.ceil(Number(repeat || 1) * TYPE_BYTES[type]);
    const name = header.text(`TTYPE${number}`) ?? '';
    if (bytes > 0) columns.push({ name, number, type, elementType, offset, bytes });
    offset += bytes;
  }
  if (axes.length !== 2 || offset !== axes[0] || header.count('GCOUNT', 1) !== 1) {
    throw new ImageError('corrupt', "the table's columns do not add up to its rows");
  }
  return columns;
}

export const readRow = (source: ByteSource, { dataOffset, axes }: Hdu, row: number): Buffer =>
  source.read(dataOffset + row * axes[0], axes[0]);

export const cellOf = (row: Buffer, { offset, bytes }: TableColumn): Buffer =>
  row.subarray(offset, offset + bytes);

/** The first number in a cell, as stored. */
export function readNumber(row: Buffer, column: TableColumn): number | bigint {
  const read = NUMERIC_TYPES[column.type];
  if (!read) throw new ImageError('corrupt', `the column ${column.name} does not hold numbers`);
  return read(row, column.offset);
}

/** The bytes of a variable-length array, which live in the heap after the rows. */
export function readArray(source: ByteSource, hdu: Hdu, row: Buffer, column: TableColumn): Buffer {
  if (column.type !== 'P' && column.type !== 'Q') {
    throw new ImageError('corrupt', `the column ${column.name} does not hold arrays`);
  }
  const [length, start] = [0, 1].map((i) =>
    column.type === 'P'
      ? row.readUInt32BE(column.offset + 4 * i)
      : Number(row.readBigUInt64BE(column.offset + 8 * i)),
  );
  const offset = hdu.header.count('THEAP', hdu.axes[0] * hdu.axes[1]) + start;
  const bytes = length * TYPE_BYTES[column.elementType];
  if (Number.isInteger(bytes) && offset + bytes <= hdu.dataBytes) {
    return source.read(hdu.dataOffset + offset, bytes);
  }
  throw new ImageError('corrupt', `an array in the column ${column.name} lies outside the table`);
}
