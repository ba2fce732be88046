import { type Instance, instantiate } from '#wasm';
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
  type Scaling,
  type Values,
} from './samples.js';

/** The exports of ../../assembly/samples.ts, where each is described. */
interface Functions {
  decodeFloats(samples: number, count: number): void;
  decodeShorts(
    samples: number,
    count: number,
    scale: number,
    zero: number,
    blank: number,
    floats: number,
  ): void;
}

/** Pixels are decoded in pieces that stay in the processor's cache. */
const PIECE_PIXELS = 2 ** 15;
const NO_SHORT = 2 ** 16;

/** Reads so many samples from an offset in the file into the values, from `first` on. */
type Decoder = (offset: number, count: number, values: Values, first: number) => void;

export function plainPixels(source: ByteSource, hdu: Hdu, layout: Layout): RegionReader {
  const { bitpix } = hdu;
  const scaling = readScaling(hdu.header, bitpix);
  const sampleBytes = bytesPerSample(bitpix);
  const planeOffset = hdu.dataOffset + layout.plane * layout.width * layout.height * sampleBytes;
  const isUsual = bitpix === 16 || (bitpix === -32 && scaling.scale === 1 && scaling.zero === 0);
  const decode: Decoder = isUsual
    ? simdDecoder(source, sampleBytes, scaling)
    : (offset, count, values, first) => {
        const samples = decodeSamples(source.read(offset, count * sampleBytes), bitpix);
        scaleSamples(samples, scaling, values, first);
      };

  return ({ left, top, width, height }, space) => {
    const length = width * height;
    const fits = isUsual && space && space.byteLength >= 4 * length;
    const values = fits ? new Float32Array(space, 0, length) : allocateValues(bitpix, length);
    const runPixels = width === layout.width ? length : width;
    for (let run = 0; run < length; run += runPixels) {
      const offset = planeOffset + ((top + run / width) * layout.width + left) * sampleBytes;
      for (let done = 0; done < runPixels; done += PIECE_PIXELS) {
        const count = Math.min(PIECE_PIXELS, runPixels - done);
        decode(offset + done * sampleBytes, count, values, run + done);
      }
    }
    return values;
  };
}

interface Workspace {
  readonly run: Functions;
  readonly bytes: Buffer;
  readonly floats: Float32Array;
}

let workspace: Workspace | undefined;

/** Room for a piece of floats, and after it for a piece of shorts. */
function createWorkspace({ run, arena }: Instance<Functions>): Workspace {
  const floats = arena.view(Float32Array, arena.allocate(6 * PIECE_PIXELS), PIECE_PIXELS);
  return { run, floats, bytes: Buffer.from(floats.buffer) };
}

function simdDecoder(source: ByteSource, sampleBytes: number, scaling: Scaling): Decoder {
  const { run, bytes, floats } = (workspace ??= createWorkspace(instantiate('imaging')));
  const { scale, zero, blank = NO_SHORT } = scaling;
  const blankShort = Number.isInteger(blank) && Math.abs(blank) < NO_SHORT ? blank : NO_SHORT;
  const samples = floats.byteOffset + (sampleBytes === 2 ? floats.byteLength : 0);
  return (offset, count, values, first) => {
    source.readInto(bytes, samples, offset, count * sampleBytes);
    if (sampleBytes === 4) run.decodeFloats(samples, count);
    else run.decodeShorts(samples, count, scale, zero, blankShort, floats.byteOffset);
    values.set(floats.subarray(0, count), first);
  };
}
