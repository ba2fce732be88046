import { damaged } from './errors.js';
import { Input, Output } from './lz-streams.js';

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

/**
 * Reads raw Snappy, as Avro and librdkafka write it, or the chunks of Kafka's Java client.
 * The snappyjs package would do, but seven bytes with a huge literal length make it loop for ever.
 */
export function unsnappy(bytes: Buffer, maxBytes: number): Buffer {
  const input = new Input(bytes);
  const output = new Output(maxBytes);
  if (bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) {
    input.advance(XERIAL_HEADER_BYTES);
    while (input.hasMore) readBlock(new Input(input.take(input.take(4).readUInt32BE())), output);
  } else {
    readBlock(input, output);
  }
  return output.bytes;
}

function readBlock(input: Input, output: Output): void {
  const length = readVarint(input);
  const end = output.length + length;
  output.reserve(length);
  while (input.hasMore) readElement(input, output);
  if (output.length !== end) throw damaged();
}

function readElement(input: Input, output: Output): void {
  const tag = input.byte();
  const size = tag >> 2;
  switch (tag & 3) {
    case 0:
      return output.literal(input, 1 + (size < 60 ? size : input.littleEndian(size - 59)));
    case 1:
      return output.repeat((tag >> 5) * 256 + input.byte(), 4 + (size & 7));
    case 2:
      return output.repeat(input.littleEndian(2), 1 + size);
    default:
      return output.repeat(input.littleEndian(4), 1 + size);
  }
}

function readVarint(input: Input): number {
  let value = 0;
  for (let weight = 1; weight < 2 ** 35; weight *= 128) {
    const byte = input.byte();
    value += (byte & 0x7f) * weight;
    if (byte < 0x80) return value;
  }
  throw damaged();
}
