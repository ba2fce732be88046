import { type Column, type Row, rowOfCells } from './table.js';

export interface VoField extends Column {
  readonly datatype: string;
  readonly arraysize: string;
}

interface Datatype {
  readonly bytes: number;
  /** Absent for the types that hold neither a name nor an angle. */
  readonly read?: (cell: Buffer) => string | number | bigint;
}

const DATATYPES: Partial<Record<string, Datatype>> = {
  boolean: { bytes: 1 },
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

/** `hasNullFlags` is BINARY2, where each row starts with a bit for each of its empty cells. */
export function readBinaryRows(stream: Buffer, fields: VoField[], hasNullFlags: boolean): Row[] {
  const rows: Row[] = [];
  let offset = 0;
  const take = (bytes: number): Buffer => {
    if (!(offset + bytes <= stream.length)) throw new Error(`row ${rows.length + 1} is cut short`);
    return stream.subarray(offset, (offset += bytes));
  };
  while (offset < stream.length) {
    const start = offset;
    const nulls = take(hasNullFlags ? Math.ceil(fields.length / 8) : 0);
    const cells = fields.map((field, i) => {
      const text = readCell(field, take);
      return hasNullFlags && nulls[i >> 3] & (0x80 >> (i & 7)) ? '' : text;
    });
    if (offset === start) throw new Error('the table has data but no fields');
    rows.push(rowOfCells(`row ${rows.length + 1}`, cells, fields.length));
  }
  return rows;
}

function readCell({ name, datatype, arraysize }: VoField, take: (bytes: number) => Buffer): string {
  const type = DATATYPES[datatype];
  if (!type) throw new Error(`the field ${name} has the unknown datatype "${datatype}"`);
  const length = arraysize
    .split('x')
    .reduce(
      (total, size) =>
        total * (size.endsWith('*') ? take(4).readUInt32BE() : Math.abs(Number(size))),
      1,
    );
  const cell = take(Math.ceil(length * type.bytes));
  return cell.length > 0 && type.read ? String(type.read(cell)).split('\0', 1)[0] : '';
}
