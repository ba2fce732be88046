import type { ByteSource } from '../byte-source.js';
import type { RegionReader } from '../stored-image.js';
import type { Hdu } from './hdu.js';
import type { Layout } from './layout.js';
import { bytesPerSample, readScaling, scaleShorts, toValues } from './samples.js';

export function plainPixels(source: ByteSource, hdu: Hdu, layout: Layout): RegionReader {
  const { bitpix } = hdu;
  const scaling = readScaling(hdu.header, bitpix);
  const sampleBytes = bytesPerSample(bitpix);
  const planeOffset = hdu.dataOffset + layout.plane * layout.width * layout.height * sampleBytes;

  return ({ left, top, width, height }, space) => {
    const rowsPerRead = width === layout.width ? height : 1;
    const readPixels = rowsPerRead * width;
    const eachRead = (read: (offset: number, firstPixel: number) => void): void => {
      for (let row = 0; row < height; row += rowsPerRead) {
        read(planeOffset + ((top + row) * layout.width + left) * sampleBytes, row * width);
      }
    };
    const room = (bytes: number): ArrayBufferLike =>
      space && space.byteLength >= bytes ? space : Buffer.allocUnsafeSlow(bytes).buffer;

    if (bitpix === 16) {
      const values = new Float32Array(room(4 * width * height), 0, width * height);
      eachRead((offset, first) => {
        const into = values.subarray(first, first + readPixels);
        scaleShorts(source.read(offset, readPixels * sampleBytes), scaling, into);
      });
      return values;
    }
    const length = width * height * sampleBytes;
    const bytes = Buffer.from(room(length), 0, length);
    eachRead((offset, first) =>
      source.readInto(bytes, first * sampleBytes, offset, readPixels * sampleBytes),
    );
    return toValues(bytes, bitpix, scaling);
  };
}
