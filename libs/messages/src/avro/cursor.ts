import { isUtf8 } from 'node:buffer';
import { MessageError } from '../errors.js';
import { MAX_AVRO_VALUES } from '../limits.js';

export const corrupt = (why: string): MessageError => new MessageError('corrupt-avro', why);

/** Reads Avro's binary encoding, and checks each length against the bytes that are left. */
export class Cursor {
  private valuesLeft = MAX_AVRO_VALUES;

  constructor(
    private readonly buffer: Buffer,
    private position = 0,
  ) {}

  get bytesLeft(): number {
    return this.buffer.length - this.position;
  }

  /** A second cursor at the same place. */
  fork(): Cursor {
    return new Cursor(this.buffer, this.position);
  }

  /** An int, or a long that serves as a length or an index. */
  int(): number {
    let zigzag = 0;
    for (let weight = 1; weight <= 2 ** 42; weight *= 128) {
      const byte = this.buffer[this.advance(1)];
      zigzag += (byte & 0x7f) * weight;
      if (byte < 0x80) return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
    }
    throw corrupt('an integer is out of range');
  }

  long(): bigint {
    let zigzag = 0n;
    for (let shift = 0n; shift < 70n; shift += 7n) {
      const byte = this.buffer[this.advance(1)];
      zigzag |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80 && zigzag < 2n ** 64n) return (zigzag >> 1n) ^ -(zigzag & 1n);
      if (byte < 0x80) break;
    }
    throw corrupt('a long is out of range');
  }

  boolean(): boolean {
    return this.choice([false, true], this.buffer[this.advance(1)]);
  }

  float(): number {
    return this.buffer.readFloatLE(this.advance(4));
  }

  double(): number {
    return this.buffer.readDoubleLE(this.advance(8));
  }

  /** A view into the message, not a copy. */
  fixed(length: number): Buffer {
    return this.buffer.subarray(this.advance(length), this.position);
  }

  bytes(): Buffer {
    return this.fixed(this.int());
  }

  string(): string {
    const start = this.advance(this.int());
    const text = this.buffer.toString('utf8', start, this.position);
    if (text.includes('\uFFFD') && !isUtf8(this.buffer.subarray(start, this.position))) {
      throw corrupt('a string is not UTF-8');
    }
    return text;
  }

  /** The union branch or enum symbol that the next index stands for. */
  choice<T>(options: readonly T[], index = this.int()): T {
    if (index < 0 || index >= options.length) {
      throw corrupt(`choice ${index} is not among the schema's ${options.length}`);
    }
    return options[index];
  }

  /** Calls `readItem` for each item of an array or entry of a map. */
  eachItem(readItem: () => void): void {
    for (let count = this.int(); count !== 0; count = this.int()) {
      // A negative count is followed by the block's size in bytes.
      if (count < 0) this.int();
      this.spend(Math.abs(count));
      for (let left = Math.abs(count); left > 0; left--) readItem();
    }
  }

  /** Counts values against the limit that keeps a few bytes from standing for endless work. */
  spend(values: number): void {
    this.valuesLeft -= values;
    if (this.valuesLeft < 0) {
      throw new MessageError('too-large', `the message declares over ${MAX_AVRO_VALUES} values`);
    }
  }

  expectEnd(): void {
    if (this.bytesLeft > 0) throw corrupt(`${this.bytesLeft} bytes follow the end of the record`);
  }

  private advance(length: number): number {
    if (length < 0) throw corrupt('a length is negative');
    if (length > this.bytesLeft) throw corrupt('the message is cut short');
    this.position += length;
    return this.position - length;
  }
}
