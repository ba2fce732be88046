import type { Cell } from '#tables';
import { printable } from './text.js';

const TABLE_DECIMALS = 5;

/** JSON that keeps big integers exact and writes typed arrays as lists. */
export function toJson(value: unknown): string {
  // A replacer is slow, and most cells need none.
  if (typeof value !== 'object' && typeof value !== 'bigint') return JSON.stringify(value ?? null);
  return JSON.stringify(value, (_key, item: unknown) => {
    if (item === undefined) return null;
    if (typeof item === 'bigint')
      return Number.isSafeInteger(Number(item)) ? Number(item) : `${item}`;
    // Nine digits hold a 32-bit float exactly, without the noise of printing it as a 64-bit one.
    if (item instanceof Float32Array) return Array.from(item, (x) => Number(x.toPrecision(9)));
    return item;
  });
}

function toText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return `${value}`;
  return value instanceof Date ? value.toISOString() : toJson(value);
}

/** A value as a table file holds it: what is nested becomes JSON. */
export function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  return typeof value === 'object' ? toText(value) : (value as Cell);
}

export function tableCell(value: unknown): string {
  if (typeof value !== 'number' || Number.isInteger(value)) return printable(toText(value));
  const isSmall = Math.abs(value) < 0.01;
  return `${Number(isSmall ? value.toPrecision(4) : value.toFixed(TABLE_DECIMALS))}`;
}
