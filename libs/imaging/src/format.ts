import { constants, gunzipSync } from 'node:zlib';
import { type ByteSource, memorySource } from './byte-source.js';
import { ImageError } from './image-error.js';

export type Format = 'fits' | 'png' | 'jpeg' | 'gzip';

const SIGNATURES: [string, Format][] = [
  ['\x1f\x8b', 'gzip'],
  ['SIMPLE  =', 'fits'],
  ['\x89PNG\r\n\x1a\n', 'png'],
  ['\xff\xd8\xff', 'jpeg'],
];

const FOREIGN_SIGNATURES: [string, string][] = [
  ['BZh', 'bzip2 compression'],
  ['\xfd7zXZ', 'xz compression'],
  ['\x28\xb5\x2f\xfd', 'Zstandard compression'],
  ['\x1f\x9d', 'Unix compress (.Z)'],
  ['PK\x03\x04', 'a zip archive'],
  ['\x89HDF', 'HDF5'],
  ['GIF8', 'GIF'],
  ['II*\0', 'TIFF'],
  ['MM\0*', 'TIFF'],
];

function lookUp<T>(source: ByteSource, signatures: [string, T][]): T | undefined {
  const start = source.read(0, 16).toString('latin1');
  return signatures.find(([signature]) => start.startsWith(signature))?.[1];
}

export const formatOf = (source: ByteSource): Format | undefined => lookUp(source, SIGNATURES);

/** Says what a source of no readable format is instead. */
export function unknownFormatError(source: ByteSource): ImageError {
  if (source.size === 0) return new ImageError('not-an-image', 'the file is empty');
  const foreign = lookUp(source, FOREIGN_SIGNATURES);
  return foreign
    ? new ImageError('unsupported', `${foreign} is not supported; use FITS, gzip, PNG or JPEG`)
    : new ImageError('not-an-image', 'not a FITS, PNG or JPEG image');
}

/** Whether a file that starts with these bytes is meant as an image, gzipped or not. */
export function startsLikeImage(start: Uint8Array): boolean {
  const format = formatOf(memorySource(start));
  if (format !== 'gzip') return format !== undefined;
  try {
    const inner = formatOf(
      memorySource(gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH })),
    );
    return inner !== undefined && inner !== 'gzip';
  } catch {
    return false;
  }
}
