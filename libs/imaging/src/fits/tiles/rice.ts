import { ImageError } from '../../image-error.js';

/** For each sample width: the array that wraps sums to it, and the bits of a block's code. */
const WIDTHS = {
  1: { ArrayType: Uint8Array, codeBits: 3, verbatimSplit: 6 },
  2: { ArrayType: Int16Array, codeBits: 4, verbatimSplit: 14 },
  4: { ArrayType: Int32Array, codeBits: 5, verbatimSplit: 25 },
};

export interface RiceSettings {
  readonly sampleBytes: number;
  readonly blockSize: number;
}

/**
 * Samples are stored as zigzagged differences, in blocks. A block's code gives the split: each
 * difference has its bits above the split in unary, and those below it in binary.
 */
export function decodeRice(
  bytes: Buffer,
  length: number,
  { sampleBytes, blockSize }: RiceSettings,
): Uint8Array | Int16Array | Int32Array {
  if (!(sampleBytes in WIDTHS) || blockSize < 1) {
    const settings = `BYTEPIX = ${sampleBytes} and BLOCKSIZE = ${blockSize}`;
    throw new ImageError('unsupported', `Rice compression with ${settings} is not supported`);
  }
  const { ArrayType, codeBits, verbatimSplit } = WIDTHS[sampleBytes as keyof typeof WIDTHS];
  const samples = new ArrayType(length);
  const bits = new BitReader(bytes);
  let previous = bits.take(8 * sampleBytes);
  for (let start = 0; start < length; start += blockSize) {
    const end = Math.min(length, start + blockSize);
    const split = bits.take(codeBits) - 1;
    if (split > verbatimSplit) throw damaged();
    if (split < 0) samples.fill(previous, start, end);
    else {
      for (let i = start; i < end; i++) {
        const zigzag =
          split === verbatimSplit
            ? bits.take(8 * sampleBytes)
            : (bits.takeUnary() << split) | bits.take(split);
        samples[i] = previous + ((zigzag >>> 1) ^ -(zigzag & 1));
        previous = samples[i];
      }
    }
  }
  return samples;
}

const damaged = (): ImageError => new ImageError('corrupt', 'a Rice-compressed tile is damaged');

class BitReader {
  private position = 0;
  /** The unread bits, which are the lowest `available`. */
  private buffer = 0;
  private available = 0;

  constructor(private readonly bytes: Buffer) {}

  take(count: number): number {
    if (count > 16) return (this.take(count - 16) << 16) | this.take(16);
    while (this.available < count) this.refill();
    this.available -= count;
    const value = this.buffer >>> this.available;
    this.buffer &= (1 << this.available) - 1;
    return value;
  }

  /** The number of zeros before the next one. */
  takeUnary(): number {
    let zeros = 0;
    while (this.buffer === 0) {
      zeros += this.available;
      this.available = 0;
      this.refill();
    }
    const highest = 31 - Math.clz32(this.buffer);
    zeros += this.available - 1 - highest;
    this.available = highest;
    this.buffer ^= 1 << highest;
    return zeros;
  }

  private refill(): void {
    if (this.position >= this.bytes.length) throw damaged();
    this.buffer = (this.buffer << 8) | this.bytes[this.position++];
    this.available += 8;
  }
}
