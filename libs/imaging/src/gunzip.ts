import { constants, gunzipSync } from 'node:zlib';
import { ImageError } from './image-error.js';

const LARGEST_CHUNK_BYTES = 2 ** 20;

export function gunzip(bytes: Buffer, maxBytes: number): Buffer {
  // The trailer's length is only a hint, but when true it lets a cutout inflate into one buffer.
  const declaredBytes = bytes.length >= 4 ? bytes.readUInt32LE(bytes.length - 4) : 0;
  const chunkSize = Math.min(declaredBytes + constants.Z_MIN_CHUNK, LARGEST_CHUNK_BYTES);
  try {
    return gunzipSync(bytes, { chunkSize, maxOutputLength: maxBytes });
  } catch (error) {
    const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw isTooLarge ? expandsTooFar(maxBytes) : gzipError(error);
  }
}

export const expandsTooFar = (maxBytes: number): ImageError =>
  new ImageError('too-large', `the gzip data expands past the limit of ${maxBytes} bytes`);

export function gzipError(cause: unknown): ImageError {
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === 'Z_BUF_ERROR') return new ImageError('truncated', 'the gzip data is cut short');
  return new ImageError('corrupt', `the gzip data is damaged (${message})`, { cause });
}
