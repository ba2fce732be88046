import type { ByteSource } from '../byte-source.js';
import { MAX_COLUMNS, NUMERIC_TYPES, readColumns, readNumber } from '../fits/binary-table.js';
import { type Hdu, readHdus } from '../fits/hdu.js';
import { type Header, parseFitsNumber } from '../fits/header.js';
import { readAstropyMetadata } from './astropy-metadata.js';
import { frameInRemarks } from './stated-frame.js';
import {
  type Cell,
  cellOfValue,
  type Column,
  describeColumns,
  type Row,
  type StatedFrame,
  type Table,
} from './table.js';

const BYTES_AT_ONCE = 2 ** 18;
const ASTROPY_YAML = /--BEGIN-ASTROPY-SERIALIZED-COLUMNS--([^]*)--END-ASTROPY-SERIALIZED-COLUMNS--/;

interface FitsColumn extends Column {
  readonly read: (row: Buffer) => Cell;
}

export function* readFitsTables(source: ByteSource): Generator<Table> {
  let primary: Header | undefined;
  for (const hdu of readHdus(source)) {
    const { header } = hdu;
    primary ??= header;
    if (hdu.kind !== 'table') continue;
    const columns = header.text('XTENSION') === 'TABLE' ? asciiColumns(hdu) : binaryColumns(hdu);
    // astropy breaks a long line with a backslash in the card's last column but one.
    const comments = header.comments
      .map((card) => card.trimEnd())
      .join('\n')
      .replaceAll('\\\n', '');
    const yaml = ASTROPY_YAML.exec(comments)?.[1];
    yield {
      columns: describeColumns(columns, yaml ? readAstropyMetadata(yaml).columns : []),
      frame:
        frameOf(header) ?? frameOf(primary) ?? frameInRemarks(comments.replace(ASTROPY_YAML, '')),
      placeName: 'row',
      rows: () => readRows(source, hdu, columns),
    };
  }
}

function* readRows(source: ByteSource, hdu: Hdu, columns: FitsColumn[]): Generator<Row> {
  const [rowBytes, stated] = hdu.axes;
  const count = Math.min(stated, Math.floor(hdu.dataBytes / rowBytes));
  const step = Math.ceil(BYTES_AT_ONCE / rowBytes);
  for (let first = 0; first < count; first += step) {
    const length = Math.min(step, count - first);
    const bytes = source.read(hdu.dataOffset + first * rowBytes, length * rowBytes);
    for (let i = 0; i < length; i++) {
      const row = bytes.subarray(i * rowBytes, (i + 1) * rowBytes);
      yield { place: first + i + 1, cell: (column) => columns[column].read(row) };
    }
  }
}

function frameOf(header: Header): StatedFrame | undefined {
  const cards = ['RADESYS', 'RADECSYS', 'FRAME', 'COORDSYS', 'EQUINOX', 'EPOCH'];
  const frame = frameInRemarks(cards.map((card) => `${card} = ${header.text(card)}`).join('\n'));
  return (frame.system ?? frame.equinox) ? frame : undefined;
}

function describe(header: Header, number: number): Column {
  const card = (keyword: string): string | undefined => header.text(`${keyword}${number}`);
  const [system, equinox] = [card('RADE'), card('EQUI')];
  return {
    name: card('TTYPE') ?? '',
    unit: card('TUNIT') ?? card('TCUNI'),
    ucd: card('TUCD') ?? card('TBUCD'),
    description: card('TCOMM'),
    frame: (system ?? equinox) ? { system, equinox } : undefined,
  };
}

const textIn = (row: Buffer, start: number, end: number): string =>
  String(cellOfValue(row.toString('utf8', start, end)));

function binaryColumns(hdu: Hdu): FitsColumn[] {
  return readColumns(hdu).map((column) => {
    const scale = scaler(hdu.header, column.number);
    const { type, offset, bytes } = column;
    const read = (row: Buffer): Cell => {
      if (type === 'A' || type === 'L') return textIn(row, offset, offset + bytes);
      return type in NUMERIC_TYPES ? scale(readNumber(row, column)) : '';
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
    const blank = header.text(`TNULL${number}`);
    const read = (row: Buffer): Cell => {
      const text = textIn(row, start, end);
      if (text === blank) return '';
      // The degrees of a declination may be "-00", whose sign no integer keeps.
      if (type === 'I' && /^(?!-0+$)[+-]?\d+$/.test(text)) return scale(BigInt(text));
      return type === 'A' || Number.isNaN(parseFitsNumber(text))
        ? text
        : scale(parseFitsNumber(text));
    };
    return { ...describe(header, number), read };
  });
}

/** Applies TNULL, TSCAL and TZERO. A long keeps all its digits, since it may be an id. */
function scaler(header: Header, number: number): (stored: number | bigint) => Cell {
  const blank = header.text(`TNULL${number}`);
  const [scale, zero] = [
    header.number(`TSCAL${number}`) ?? 1,
    header.number(`TZERO${number}`) ?? 0,
  ];
  return (stored) => {
    if (blank !== undefined && String(stored) === blank) return '';
    if (scale === 1 && zero === 0) return cellOfValue(stored);
    const isExact = typeof stored === 'bigint' && scale === 1 && Number.isInteger(zero);
    return cellOfValue(isExact ? stored + BigInt(zero) : Number(stored) * scale + zero);
  };
}
