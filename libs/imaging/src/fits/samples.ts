import { ImageError } from '../image-error.js';
import type { Header } from './header.js';

const ARRAY_TYPES = {
  8: Uint8Array,
  16: Int16Array,
  32: Int32Array,
  64: BigInt64Array,
  [-32]: Float32Array,
  [-64]: Float64Array,
};

const LARGEST_FLOAT32 = 3.4028234e38;

export type Bitpix = keyof typeof ARRAY_TYPES;
export type Samples = Uint8Array | Int16Array | Int32Array | BigInt64Array | Values;
export type Values = Float32Array | Float64Array;

/** How stored samples become physical values. */
export interface Scaling {
  readonly scale: number;
  readonly zero: number;
  readonly blank?: number;
}

export const bytesPerSample = (bitpix: Bitpix): number => Math.abs(bitpix) / 8;

export function readBitpix(header: Header, keyword: 'BITPIX' | 'ZBITPIX'): Bitpix {
  const value = header.number(keyword);
  if (value !== undefined && value in ARRAY_TYPES) return value as Bitpix;
  throw new ImageError('corrupt', `${keyword} is ${value ?? 'missing'}, not a FITS pixel type`);
}

export function readScaling(header: Header, bitpix: Bitpix): Scaling {
  return {
    scale: header.number('BSCALE') ?? 1,
    zero: header.number('BZERO') ?? 0,
    blank: bitpix > 0 ? header.number('BLANK') : undefined,
  };
}

/** Room for values at the precision that their samples have. */
export function allocateValues(bitpix: Bitpix, length: number): Values {
  return bitpix === -32 || bitpix === 8 || bitpix === 16
    ? new Float32Array(length)
    : new Float64Array(length);
}

/** Converts in place between FITS's big-endian order and the little-endian one of typed arrays. */
export function swapBytes(bytes: Buffer, bitpix: Bitpix): Buffer {
  const width = bytesPerSample(bitpix);
  if (width === 1) return bytes;
  return width === 2 ? bytes.swap16() : width === 4 ? bytes.swap32() : bytes.swap64();
}

export function decodeSamples(bigEndian: Buffer, bitpix: Bitpix): Samples {
  const copy = Buffer.allocUnsafeSlow(bigEndian.length);
  copy.set(bigEndian);
  return new ARRAY_TYPES[bitpix](swapBytes(copy, bitpix).buffer as ArrayBuffer);
}

/** Turns values that were copied from samples into physical ones. Blanks and infinities become NaN. */
function scaleValues(values: Values, scale: number, zero: number, blank: number): void {
  const largest = values instanceof Float32Array ? LARGEST_FLOAT32 : Number.MAX_VALUE;
  const { length } = values;
  for (let i = 0; i < length; i++) {
    const sample = values[i];
    const value = sample * scale + zero;
    values[i] = value;
    if (sample === blank || Math.abs(value) > largest) values[i] = NaN;
  }
}

/** Writes the physical values of the samples, from `start` on. */
export function scaleSamples(samples: Samples, scaling: Scaling, into: Values, start = 0): void {
  if (samples instanceof BigInt64Array) return scaleLongs(samples, scaling, into, start);
  // Converting natively first leaves the loop with two array types to see, not six.
  into.set(samples, start);
  const { scale, zero, blank = NaN } = scaling;
  scaleValues(into.subarray(start, start + samples.length), scale, zero, blank);
}

/** Unsigned longs are stored less 2⁶³, which must be added back before rounding to a double. */
function scaleLongs(samples: BigInt64Array, scaling: Scaling, into: Values, start: number): void {
  const { scale, zero, blank } = scaling;
  const offset = scale === 1 && Number.isInteger(zero) ? zero : 0;
  const [exactOffset, rest] = [BigInt(offset), zero - offset];
  const blankSample = Number.isInteger(blank) ? nearestLong(blank as number) : undefined;
  for (let i = 0; i < samples.length; i++) {
    const value = Number(samples[i] + exactOffset) * scale + rest;
    into[start + i] = samples[i] === blankSample || !Number.isFinite(value) ? NaN : value;
  }
}

/** The largest long is a common BLANK, and as a double it rounds up out of range. */
const nearestLong = (value: number): bigint => (value === 2 ** 63 ? 2n ** 63n - 1n : BigInt(value));
