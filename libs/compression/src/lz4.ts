import { damaged } from './errors.js';
import { Input, Output } from './lz-streams.js';

const FRAME_MAGIC = 0x184d2204;
const HAS_BLOCK_CHECKSUMS = 0x10;
const HAS_CONTENT_SIZE = 0x08;
const HAS_CONTENT_CHECKSUM = 0x04;
const STORED_BLOCK = 0x80000000;
const MIN_MATCH_BYTES = 4;

/** Reads LZ4 frames. Their checksums are passed over: the broker has verified the batch. */
export function unlz4(bytes: Buffer, maxBytes: number): Buffer {
  const input = new Input(bytes);
  const output = new Output(maxBytes);
  while (input.hasMore) readFrame(input, output);
  return output.bytes;
}

function readFrame(input: Input, output: Output): void {
  if (input.littleEndian(4) !== FRAME_MAGIC) throw damaged();
  const flags = input.byte();
  // The largest block size and the header's checksum take a byte each.
  input.advance(flags & HAS_CONTENT_SIZE ? 10 : 2);
  for (let size = input.littleEndian(4); size !== 0; size = input.littleEndian(4)) {
    if (size >= STORED_BLOCK) output.literal(input, size - STORED_BLOCK);
    else readBlock(new Input(input.take(size)), output);
    if (flags & HAS_BLOCK_CHECKSUMS) input.advance(4);
  }
  if (flags & HAS_CONTENT_CHECKSUM) input.advance(4);
}

function readBlock(input: Input, output: Output): void {
  while (input.hasMore) {
    const token = input.byte();
    output.literal(input, readLength(input, token >> 4));
    if (!input.hasMore) return;
    output.repeat(input.littleEndian(2), MIN_MATCH_BYTES + readLength(input, token & 15));
  }
}

function readLength(input: Input, nibble: number): number {
  let length = nibble;
  for (let more = nibble === 15; more;) {
    const byte = input.byte();
    length += byte;
    more = byte === 255;
  }
  return length;
}
