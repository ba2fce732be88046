import { ImageError } from './image-error.js';
import { checkImageSize } from './limits.js';
import type { Compass, Raster, SkyImage } from './raster.js';

// Little-endian: a version byte, width and height (uint32), north and east (four float32, zeros
// when unknown), then runs. A run is a count of zeros and a count of values (uint16 each), then
// those values (float32). Trailing zeros are left out.
const VERSION = 1;
const COMPASS_OFFSET = 9;
const HEADER_BYTES = 25;
const RUN_BYTES = 4;
const VALUE_BYTES = 4;
const LONGEST_RUN = 0xffff;

type OrientedRaster = Raster & Pick<SkyImage, 'compass'>;

/** Lossless, and small for a raster that is mostly zeros. */
export function packRaster({ width, height, pixels, compass }: OrientedRaster): Buffer {
  const runs = findRuns(pixels);
  const size = runs.reduce((sum, { count }) => sum + RUN_BYTES + count * VALUE_BYTES, HEADER_BYTES);
  const bytes = Buffer.alloc(size);
  const view = new DataView(bytes.buffer, bytes.byteOffset, size);
  view.setUint8(0, VERSION);
  view.setUint32(1, width, true);
  view.setUint32(5, height, true);
  const headings = compass ? [...compass.north, ...compass.east] : [];
  headings.forEach((value, i) => view.setFloat32(COMPASS_OFFSET + i * VALUE_BYTES, value, true));
  let at = HEADER_BYTES;
  for (const { zeros, start, count } of runs) {
    view.setUint16(at, zeros, true);
    view.setUint16(at + 2, count, true);
    at += RUN_BYTES;
    for (let i = 0; i < count; i++, at += VALUE_BYTES) view.setFloat32(at, pixels[start + i], true);
  }
  return bytes;
}

interface Run {
  zeros: number;
  start: number;
  count: number;
}

function findRuns(pixels: Float32Array): Run[] {
  const runs: Run[] = [];
  for (let i = 0; i < pixels.length;) {
    const first = i;
    const lastZero = Math.min(pixels.length, first + LONGEST_RUN);
    while (i < lastZero && pixels[i] === 0) i++;
    const start = i;
    const lastValue = Math.min(pixels.length, start + LONGEST_RUN);
    while (i < lastValue && pixels[i] !== 0) i++;
    if (start < pixels.length) runs.push({ zeros: start - first, start, count: i - start });
  }
  return runs;
}

export function unpackRaster(bytes: Uint8Array): OrientedRaster {
  if (bytes.length < HEADER_BYTES) throw damaged();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes[0] !== VERSION) {
    const message = `the packed cutout has version ${bytes[0]}, and this release reads ${VERSION}; upgrade oddlobe`;
    throw new ImageError('unsupported', message);
  }
  const [width, height] = [view.getUint32(1, true), view.getUint32(5, true)];
  checkImageSize(width, height);
  const pixels = new Float32Array(width * height);
  for (let at = HEADER_BYTES, i = 0; at < bytes.length;) {
    if (at + RUN_BYTES > bytes.length) throw damaged();
    i += view.getUint16(at, true);
    const end = i + view.getUint16(at + 2, true);
    at += RUN_BYTES;
    if (end > pixels.length || at + (end - i) * VALUE_BYTES > bytes.length) throw damaged();
    for (; i < end; i++, at += VALUE_BYTES) pixels[i] = view.getFloat32(at, true);
  }
  return { width, height, pixels, ...readCompass(view) };
}

function readCompass(view: DataView): { compass?: Compass } {
  const [a, b, c, d] = [0, 1, 2, 3].map((i) =>
    view.getFloat32(COMPASS_OFFSET + i * VALUE_BYTES, true),
  );
  return a || b ? { compass: { north: [a, b], east: [c, d] } } : {};
}

const damaged = (): ImageError => new ImageError('corrupt', 'the packed cutout is damaged');
