import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../../test/support/scratch.js';

type Cards = Record<string, string | number>;

const padded = (bytes: Buffer, fill: string) =>
  Buffer.concat([bytes, Buffer.alloc((2880 - (bytes.length % 2880)) % 2880, fill)]);

/** An HDU with its values spelled exactly as given, and any further lines after them. */
export function hdu(cards: Cards, data: Buffer = Buffer.alloc(0), lines: string[] = []) {
  const given = Object.entries(cards).map(([key, value]) => `${key.padEnd(8)}= ${value}`);
  const text = [...given, ...lines, 'END'].map((line) => line.padEnd(80)).join('');
  return Buffer.concat([padded(Buffer.from(text, 'latin1'), ' '), padded(data, '\0')]);
}

export const shape = (bitpix: number, ...axes: number[]): Cards => ({
  BITPIX: bitpix,
  NAXIS: axes.length,
  ...Object.fromEntries(axes.map((length, i) => [`NAXIS${i + 1}`, length])),
});

export const primary = (cards: Cards, data?: Buffer, lines?: string[]) =>
  hdu({ SIMPLE: 'T', ...cards }, data, lines);

export const extension = (cards: Cards, data?: Buffer) =>
  hdu({ XTENSION: "'IMAGE'", ...cards }, data);

export const floats = (values: ArrayLike<number>) =>
  Buffer.from(Float32Array.from(values).buffer).swap32();

/** A SIN projection with 1.8″ pixels whose reference is the centre of a 3×3 image. */
export const SKY: Cards = {
  CTYPE1: "'RA---SIN'",
  CTYPE2: "'DEC--SIN'",
  CRVAL1: 150,
  CRVAL2: 30,
  CRPIX1: 2,
  CRPIX2: 2,
  CDELT1: -0.0005,
  CDELT2: 0.0005,
};

export const fixture = (name: string) =>
  readFileSync(new URL(`fixtures/${name}.fits`, import.meta.url));

export function saved(content: Buffer | string, name = 'file') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
