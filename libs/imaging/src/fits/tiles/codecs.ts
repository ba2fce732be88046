import { gunzip } from '../../gunzip.js';
import { ImageError } from '../../image-error.js';
import type { Header } from '../header.js';
import { type Bitpix, decodeSamples, type Samples } from '../samples.js';
import { decodeRice } from './rice.js';

const WIDEST_SAMPLE_BYTES = 8;
const MAX_PARAMETERS = 9;

/** Turns one tile's bytes into `length` samples. */
export type Codec = (bytes: Buffer, length: number, kind: 'integer' | 'float') => Samples;

export const uncompressed: Codec = (bytes, length, kind) => {
  // Writers may store integers wider than ZBITPIX says, so the width is taken from the data.
  const bits = (8 * bytes.length) / length;
  const widths = kind === 'float' ? [32, 64] : [8, 16, 32, 64];
  if (!widths.includes(bits)) throw new ImageError('corrupt', 'a tile has the wrong length');
  return decodeSamples(bytes, (kind === 'float' ? -bits : bits) as Bitpix);
};

export const gzipped: Codec = (bytes, length, kind) =>
  uncompressed(gunzip(bytes, length * WIDEST_SAMPLE_BYTES), length, kind);

/** GZIP_2 stores the first byte of every sample, then the second of every sample, and so on. */
const shuffledAndGzipped: Codec = (bytes, length, kind) => {
  const shuffled = gunzip(bytes, length * WIDEST_SAMPLE_BYTES);
  const sampleBytes = Math.floor(shuffled.length / length);
  const ordered = Buffer.alloc(shuffled.length);
  for (let byte = 0; byte < sampleBytes; byte++) {
    for (let i = 0; i < length; i++) ordered[i * sampleBytes + byte] = shuffled[byte * length + i];
  }
  return uncompressed(ordered, length, kind);
};

export function chooseCodec(header: Header): Codec {
  const name = header.text('ZCMPTYPE')?.toUpperCase() ?? 'unnamed';
  if (name === 'GZIP_1') return gzipped;
  if (name === 'GZIP_2') return shuffledAndGzipped;
  if (name === 'NOCOMPRESS') return uncompressed;
  if (name === 'RICE_1' || name === 'RICE_ONE') return rice(header);
  const message = `${name} tile compression is not supported, only Rice and gzip; unpack it with funpack`;
  throw new ImageError('unsupported', message);
}

function rice(header: Header): Codec {
  const parameter = (name: string, fallback: number): number => {
    for (let n = 1; n <= MAX_PARAMETERS; n++) {
      if (header.text(`ZNAME${n}`)?.toUpperCase() === name) return header.count(`ZVAL${n}`);
    }
    return fallback;
  };
  const settings = { sampleBytes: parameter('BYTEPIX', 4), blockSize: parameter('BLOCKSIZE', 32) };
  return (bytes, length, kind) => {
    if (kind === 'integer') return decodeRice(bytes, length, settings);
    throw new ImageError('corrupt', 'Rice-compressed floats have no ZSCALE');
  };
}
