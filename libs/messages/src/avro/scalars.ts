import { MessageError } from '../errors.js';
import type { Cursor } from './cursor.js';
import { decimalReader } from './decimal.js';
import type { Schema } from './schema.js';

export type Read = (cursor: Cursor) => unknown;

const int: Read = (cursor) => cursor.int();
const long: Read = (cursor) => Number(cursor.long());
const float: Read = (cursor) => cursor.float();
const bytes: Read = (cursor) => cursor.bytes();
const string: Read = (cursor) => cursor.string();
const digits: Read = (cursor) => cursor.long().toString();
const uuid: Read = (cursor) =>
  [4, 2, 2, 2, 6].map((length) => cursor.fixed(length).toString('hex')).join('-');

/**
 * By reader's type, then writer's. These are Avro's promotions, and one more: an integer reads as
 * a string, because catalogues number their sources.
 */
const PROMOTIONS: Partial<Record<Schema['type'], Partial<Record<Schema['type'], Read>>>> = {
  null: { null: () => null },
  boolean: { boolean: (cursor) => cursor.boolean() },
  int: { int },
  long: { int, long },
  float: { int, long, float },
  double: { int, long, float, double: (cursor) => cursor.double() },
  bytes: { bytes, string: bytes },
  string: { string, bytes: string, int: digits, long: digits },
};

const TICKS_PER_MS = new Map<string | undefined, bigint>([
  [undefined, 1n],
  ['timestamp-millis', 1n],
  ['timestamp-micros', 1000n],
  ['timestamp-nanos', 1_000_000n],
]);

/** How to read the writer's scalar as the reader's, when that can be done. */
export function scalarReader(writer: Schema, reader: Schema): Read | undefined {
  if (reader.type === 'long' && reader.logicalType === 'timestamp-millis')
    return timeReader(writer);
  const decimal = decimalReader(writer);
  if (decimal && reader.type === 'string') return decimal;
  if (decimal) return reader.type === 'double' ? (cursor) => Number(decimal(cursor)) : undefined;
  if (writer.type === 'fixed' && writer.logicalType === 'uuid' && reader.type === 'string') {
    return uuid;
  }
  if (writer.type === 'fixed' && reader.type === 'bytes') {
    return (cursor) => cursor.fixed(writer.size);
  }
  if (writer.type === 'enum' && reader.type === 'string') {
    return (cursor) => cursor.choice(writer.symbols);
  }
  if (writer.type === 'enum' && reader.type === 'enum') {
    return (cursor) => knownSymbol(cursor.choice(writer.symbols), reader.symbols);
  }
  return PROMOTIONS[reader.type]?.[writer.type];
}

/** Avro's own resolution ignores the unit, and would put a time in microseconds far in the future. */
function timeReader(writer: Schema): Read | undefined {
  const ticksPerMs = writer.type === 'long' ? TICKS_PER_MS.get(writer.logicalType) : undefined;
  if (ticksPerMs === undefined) return undefined;
  return (cursor) => {
    const time = new Date(Number(cursor.long() / ticksPerMs));
    if (isUsableTime(time)) return time;
    throw new MessageError('invalid-field', UNUSABLE_TIME);
  };
}

export const isTimestamp = (schema: Schema): boolean =>
  schema.type === 'long' && schema.logicalType !== undefined;

export const UNUSABLE_TIME = 'the time is outside the years 1 to 9999';

export function isUsableTime(time: Date): boolean {
  const year = time.getUTCFullYear();
  return year >= 1 && year <= 9999;
}

function knownSymbol(symbol: string, symbols: string[]): string {
  if (symbols.includes(symbol)) return symbol;
  throw new MessageError('schema-mismatch', `the symbol is not one of ${symbols.join(', ')}`);
}
