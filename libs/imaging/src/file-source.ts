import { randomUUID } from 'node:crypto';
import {
  closeSync,
  createReadStream,
  fstatSync,
  openSync,
  readSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { type ByteSource, memorySource } from './byte-source.js';
import { formatOf } from './format.js';
import { expandsTooFar, gunzip, gzipError } from './gunzip.js';
import { ImageError } from './image-error.js';
import { MAX_IMAGE_BYTES } from './limits.js';

/** Deflate expands by at most this factor. */
const MAX_EXPANSION = 1032;
const MAX_INFLATED_FILE_BYTES = 16 * 2 ** 30;
const CHUNK_BYTES = 2 ** 18;

export interface FileSource extends ByteSource {
  close(): void;
}

/** A file's bytes, read on demand. A large gzipped file is first inflated into a temporary one. */
export async function openFileSource(path: string): Promise<FileSource> {
  const file = descriptorSource(openSync(path, 'r'));
  if (formatOf(file) !== 'gzip') return file;
  try {
    if (file.size * MAX_EXPANSION > MAX_IMAGE_BYTES) return await inflateToDisk(path);
    return { ...memorySource(gunzip(file.read(0, file.size), MAX_IMAGE_BYTES)), close() {} };
  } finally {
    file.close();
  }
}

function descriptorSource(descriptor: number): FileSource {
  const { size } = fstatSync(descriptor);
  const readInto: ByteSource['readInto'] = (target, start, offset, length) => {
    if (length === 0 || readSync(descriptor, target, start, length, offset) === length) return;
    throw new ImageError('truncated', 'the file was cut short while it was being read');
  };
  return {
    size,
    read(offset, length) {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - offset)));
      readInto(bytes, 0, offset, bytes.length);
      return bytes;
    },
    readInto,
    close: () => closeSync(descriptor),
  };
}

/** The descriptor of a temporary file, which goes when it is closed, however the process ends. */
export function openNamelessFile(): number {
  const temporary = join(tmpdir(), `oddlobe-${randomUUID()}`);
  const descriptor = openSync(temporary, 'wx+', 0o600);
  rmSync(temporary);
  return descriptor;
}

async function inflateToDisk(path: string): Promise<FileSource> {
  const descriptor = openNamelessFile();
  const save = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
    let size = 0;
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > MAX_INFLATED_FILE_BYTES) throw expandsTooFar(MAX_INFLATED_FILE_BYTES);
      writeFileSync(descriptor, chunk);
    }
  };
  try {
    await pipeline(createReadStream(path), createGunzip({ chunkSize: CHUNK_BYTES }), save);
    return descriptorSource(descriptor);
  } catch (error) {
    closeSync(descriptor);
    throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? gzipError(error) : error;
  }
}
