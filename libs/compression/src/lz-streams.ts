import { damaged, tooLarge } from './errors.js';

/** Below this, a loop is quicker than a call into Node. */
const SHORT_RUN_BYTES = 32;

export class Input {
  position = 0;

  constructor(readonly bytes: Buffer) {}

  get hasMore(): boolean {
    return this.position < this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.advance(1)];
  }

  littleEndian(length: number): number {
    return this.bytes.readUIntLE(this.advance(length), length);
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.advance(length), this.position);
  }

  /** Returns the position before the step. */
  advance(length: number): number {
    if (this.position + length > this.bytes.length) throw damaged();
    this.position += length;
    return this.position - length;
  }
}

/** The growing result of an LZ77 decoder: literal runs, and repeats of what came before. */
export class Output {
  length = 0;
  private buffer = Buffer.alloc(0);

  constructor(private readonly maxBytes: number) {}

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  literal(input: Input, length: number): void {
    const from = input.advance(length);
    const to = this.extend(length);
    if (length > SHORT_RUN_BYTES) input.bytes.copy(this.buffer, to, from, from + length);
    else for (let i = 0; i < length; i++) this.buffer[to + i] = input.bytes[from + i];
  }

  repeat(distance: number, length: number): void {
    if (distance === 0 || distance > this.length) throw damaged();
    const start = this.extend(length);
    const { buffer } = this;
    // Byte by byte, since a repeat may run into its own copy.
    for (let to = start; to < start + length; to++) buffer[to] = buffer[to - distance];
  }

  reserve(length: number): void {
    const needed = this.length + length;
    if (needed <= this.buffer.length) return;
    if (needed > this.maxBytes) throw tooLarge(this.maxBytes);
    const size = Math.min(Math.max(needed, 2 * this.buffer.length), this.maxBytes);
    this.buffer = Buffer.concat([this.bytes], size);
  }

  private extend(length: number): number {
    this.reserve(length);
    this.length += length;
    return this.length - length;
  }
}
