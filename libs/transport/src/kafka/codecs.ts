import type * as kafkajs from 'kafkajs';
import { DecompressionError, gunzip, unlz4, unsnappy, unzstd } from '#compression';

const MAX_BATCH_BYTES = 64 * 1024 * 1024;
/** kafkajs overflows its stack on a batch of about 120,000. */
const MAX_BATCH_RECORDS = 100_000;
/** Once a fetch has grown to this, its other batches are left for the next fetch. */
const MAX_FETCH_MEMORY_BYTES = 16 * 1024 * 1024;
const RECORD_MEMORY_BYTES = 256;

/** Byte positions in a batch's header: https://kafka.apache.org/documentation/#recordbatch */
const AT = { format: 16, lastOffsetDelta: 23, maxTimestamp: 35, count: 57, end: 61 };

type Decompress = (bytes: Buffer, maxBytes: number) => Buffer | Promise<Buffer>;

/** By Kafka's number for each. The first puts uncompressed batches under the same limits. */
const CODECS: Decompress[] = [(bytes) => bytes, gunzip, unsnappy, unlz4, unzstd];

export class UnreadableBatchError extends Error {
  /** Tells kafkajs not to fetch it again. */
  readonly retriable = false;
  readonly firstOffset: number;
  readonly lastOffset: number;
  readonly timestampMs: number;

  constructor(header: Buffer, why: string) {
    const first = Number(header.readBigInt64BE(0));
    const last = first + header.readInt32BE(AT.lastOffsetDelta);
    super(`the batch of offsets ${first} to ${last} cannot be read: ${why}`);
    this.firstOffset = first;
    this.lastOffset = last;
    this.timestampMs = Number(header.readBigInt64BE(AT.maxTimestamp));
  }
}

/** kafkajs takes an error of this name for the end of a fetch, and keeps the batches before it. */
class EndOfFetch extends Error {
  override readonly name = 'KafkaJSPartialMessageError';
}

/** Gives kafkajs all four compressions, with a limit on each batch and on each fetch. */
export function registerCodecs(library: typeof kafkajs): void {
  const codecs = library.CompressionCodecs as Record<number, () => object>;
  const gzip = codecs[library.CompressionTypes.GZIP]();
  // The batches of one fetch are views of one block of memory.
  const bytesByFetch = new WeakMap<ArrayBufferLike, number>();

  CODECS.forEach((codec, type) => {
    const decompress = async (records: Buffer): Promise<Buffer> => {
      const heldBytes = bytesByFetch.get(records.buffer) ?? 0;
      if (heldBytes >= MAX_FETCH_MEMORY_BYTES) throw new EndOfFetch();
      const header = headerBefore(records);
      const opened = await open(header, records, codec);
      const addedBytes = opened.length + header.readInt32BE(AT.count) * RECORD_MEMORY_BYTES;
      bytesByFetch.set(records.buffer, heldBytes + addedBytes);
      return opened;
    };
    codecs[type] = () => ({ ...(codec === gunzip && gzip), decompress });
  });
}

/** A codec is not told the offsets of its batch, but they lie just before the bytes that it gets. */
function headerBefore({ buffer, byteOffset }: Buffer): Buffer {
  const header = Buffer.from(buffer, Math.max(byteOffset - AT.end, 0), AT.end);
  if (header[AT.format] !== 2) throw new Error('the topic holds messages from before Kafka 0.11');
  return header;
}

async function open(header: Buffer, records: Buffer, codec: Decompress): Promise<Buffer> {
  if (header.readInt32BE(AT.count) > MAX_BATCH_RECORDS) {
    throw new UnreadableBatchError(header, `it holds over ${MAX_BATCH_RECORDS} messages`);
  }
  try {
    return await codec(records, MAX_BATCH_BYTES);
  } catch (error) {
    if (!(error instanceof DecompressionError)) throw error;
    throw new UnreadableBatchError(header, error.message);
  }
}
