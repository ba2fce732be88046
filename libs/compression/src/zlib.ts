import { gunzipSync, inflateRawSync } from 'node:zlib';
import { damaged, tooLarge } from './errors.js';

function bounded(decompress: typeof gunzipSync): (bytes: Buffer, maxBytes: number) => Buffer {
  return (bytes, maxBytes) => {
    try {
      return decompress(bytes, { maxOutputLength: maxBytes });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(maxBytes) : damaged();
    }
  };
}

export const gunzip = bounded(gunzipSync);
export const inflateRaw = bounded(inflateRawSync);
