import type { ByteSource } from '../byte-source.js';
import type { RegionReader } from '../stored-image.js';
import type { Hdu } from './hdu.js';
import type { Layout } from './layout.js';
import {
  allocateValues,
  bytesPerSample,
  decodeSamples,
  readScaling,
  scaleSamples,
} from './samples.js';

export function plainPixels(source: ByteSource, hdu: Hdu, layout: Layout): RegionReader {
  const { bitpix } = hdu;
  const scaling = readScaling(hdu.header, bitpix);
  const sampleBytes = bytesPerSample(bitpix);
  const planeOffset = hdu.dataOffset + layout.plane * layout.width * layout.height * sampleBytes;

  return ({ left, top, width, height }) => {
    const values = allocateValues(bitpix, width * height);
    const rowsPerRead = width === layout.width ? height : 1;
    for (let row = 0; row < height; row += rowsPerRead) {
      const offset = planeOffset + ((top + row) * layout.width + left) * sampleBytes;
      const bytes = source.read(offset, rowsPerRead * width * sampleBytes);
      scaleSamples(decodeSamples(bytes, bitpix), scaling, values, row * width);
    }
    return values;
  };
}
