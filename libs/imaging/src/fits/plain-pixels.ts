import type { ByteSource } from '../byte-source.js';
import type { RegionReader } from '../stored-image.js';
import type { Hdu } from './hdu.js';
import type { Layout } from './layout.js';
import { bytesPerSample, readScaling, toValues } from './samples.js';

export function plainPixels(source: ByteSource, hdu: Hdu, layout: Layout): RegionReader {
  const { bitpix } = hdu;
  const scaling = readScaling(hdu.header, bitpix);
  const sampleBytes = bytesPerSample(bitpix);
  const planeOffset = hdu.dataOffset + layout.plane * layout.width * layout.height * sampleBytes;

  return ({ left, top, width, height }, space) => {
    const rowBytes = width * sampleBytes;
    const length = height * rowBytes;
    const fits = space && space.byteLength >= length;
    const bytes = fits ? Buffer.from(space, 0, length) : Buffer.allocUnsafeSlow(length);
    const rowsPerRead = width === layout.width ? height : 1;
    for (let row = 0; row < height; row += rowsPerRead) {
      const offset = planeOffset + ((top + row) * layout.width + left) * sampleBytes;
      source.readInto(bytes, row * rowBytes, offset, rowsPerRead * rowBytes);
    }
    return toValues(bytes, bitpix, scaling);
  };
}
