import { MessageError } from '../errors.js';
import { Cursor } from './cursor.js';
import type { Schema } from './schema.js';

/** Far beyond any database's 38 digits, and short enough to print at once. */
const MOST_BYTES = 64;
const LARGEST_SCALE = 1000;

/** Reads a `decimal` or `big-decimal` as text, digit for digit. Undefined for any other type. */
export function decimalReader(schema: Schema): ((cursor: Cursor) => string) | undefined {
  if (schema.type === 'bytes' && schema.logicalType === 'big-decimal') {
    return (cursor) => {
      const inner = new Cursor(cursor.bytes());
      return toText(inner.bytes(), inner.int());
    };
  }
  if ((schema.type !== 'bytes' && schema.type !== 'fixed') || schema.logicalType !== 'decimal') {
    return undefined;
  }
  const { scale = 0 } = schema;
  return (cursor) =>
    toText(schema.type === 'fixed' ? cursor.fixed(schema.size) : cursor.bytes(), scale);
}

function toText(twosComplement: Buffer, scale: number): string {
  if (twosComplement.length > MOST_BYTES || Math.abs(scale) > LARGEST_SCALE) {
    throw new MessageError('invalid-field', 'the decimal has too many digits');
  }
  const unsigned = BigInt(`0x0${twosComplement.toString('hex')}`);
  const unscaled = BigInt.asIntN(8 * twosComplement.length, unsigned);
  if (scale <= 0) return String(unscaled * 10n ** BigInt(-scale));
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}
