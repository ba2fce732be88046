import { type Cell, cellOfValue, type Column, type Row, rowOfCells } from './table.js';

export interface VoField extends Column {
  readonly datatype: string;
  readonly arraysize: string;
}

interface Datatype {
  readonly bytes: number;
  /** Absent for the types that hold neither a name nor an angle. */
  readonly read?: (cell: Buffer) => string | number | bigint;
}

const MAX_ROW_BYTES = 2 ** 24;

const DATATYPES: Partial<Record<string, Datatype>> = {
  boolean: { bytes: 1, read: (cell) => cell.toString('latin1').replace('?', '') },
  bit: { bytes: 1 / 8 },
  unsignedByte: { bytes: 1, read: (cell) => cell.readUInt8() },
  short: { bytes: 2, read: (cell) => cell.readInt16BE() },
  int: { bytes: 4, read: (cell) => cell.readInt32BE() },
  long: { bytes: 8, read: (cell) => cell.readBigInt64BE() },
  float: { bytes: 4, read: (cell) => cell.readFloatBE() },
  double: { bytes: 8, read: (cell) => cell.readDoubleBE() },
  floatComplex: { bytes: 8 },
  doubleComplex: { bytes: 16 },
  char: { bytes: 1, read: (cell) => cell.toString('utf8') },
  unicodeChar: { bytes: 2, read: (cell) => Buffer.from(cell).swap16().toString('utf16le') },
};

/** Decodes the rows of a STREAM as its base64 text arrives. */
export class BinaryRows {
  private oddCharacters = '';
  private bytes = Buffer.alloc(0);
  private count = 0;

  /** `hasNullFlags` is BINARY2, where each row starts with a bit for each of its empty cells. */
  constructor(
    private readonly fields: readonly VoField[],
    private readonly hasNullFlags: boolean,
  ) {}

  /** The rows that this text completes. */
  add(base64: string): Row[] {
    const text = this.oddCharacters + base64.replace(/\s/g, '');
    const whole = text.length - (text.length % 4);
    this.oddCharacters = text.slice(whole);
    this.bytes = Buffer.concat([this.bytes, Buffer.from(text.slice(0, whole), 'base64')]);
    const rows: Row[] = [];
    for (let row = this.takeRow(); row; row = this.takeRow()) rows.push(row);
    if (this.bytes.length > MAX_ROW_BYTES) throw new Error(`row ${this.count + 1} is damaged`);
    return rows;
  }

  end(): Row[] {
    const rows = this.add(this.oddCharacters && '='.repeat(4 - this.oddCharacters.length));
    if (this.bytes.length > 0) throw new Error(`row ${this.count + 1} is cut short`);
    return rows;
  }

  private takeRow(): Row | undefined {
    const { fields, hasNullFlags } = this;
    if (this.bytes.length === 0) return undefined;
    let offset = 0;
    const take = (length: number): Buffer | undefined => {
      offset += length;
      return offset <= this.bytes.length ? this.bytes.subarray(offset - length, offset) : undefined;
    };
    const nulls = take(hasNullFlags ? Math.ceil(fields.length / 8) : 0);
    const cells = fields.map((field, i) => {
      const cell = readCell(field, take);
      return nulls && nulls[i >> 3] & (0x80 >> (i & 7)) ? '' : cell;
    });
    if (!(offset <= this.bytes.length)) return undefined;
    if (offset === 0) throw new Error('the table has data but no fields');
    this.bytes = this.bytes.subarray(offset);
    return rowOfCells(++this.count, cells, fields.length);
  }
}

function readCell(
  { name, datatype, arraysize }: VoField,
  take: (bytes: number) => Buffer | undefined,
): Cell {
  const type = DATATYPES[datatype];
  if (!type) throw new Error(`the field ${name} has the unknown datatype "${datatype}"`);
  const length = arraysize
    .split('x')
    .reduce(
      (total, size) =>
        total * (size.endsWith('*') ? (take(4)?.readUInt32BE() ?? 0) : Math.abs(Number(size))),
      1,
    );
  const cell = take(Math.ceil(length * type.bytes));
  return cell?.length ? cellOfValue(type.read?.(cell)) : '';
}
