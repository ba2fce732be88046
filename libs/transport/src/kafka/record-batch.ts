import { DecompressionError, gunzip, unlz4, unsnappy, unzstd } from '#compression';
import type { Received } from '../transport.js';

const MAX_BATCH_BYTES = 64 * 1024 * 1024;
const MAX_BATCH_RECORDS = 100_000;

/** Byte positions in a batch of format 2: https://kafka.apache.org/documentation/#recordbatch */
const AT = {
  length: 8,
  format: 16,
  attributes: 21,
  lastOffsetDelta: 23,
  baseTimestamp: 27,
  maxTimestamp: 35,
  producerId: 43,
  count: 57,
  records: 61,
};
const CODEC_MASK = 0x07;
const LOG_APPEND_TIME = 0x08;
const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;

type Codec = (bytes: Buffer, maxBytes: number) => Buffer | Promise<Buffer>;
const CODECS: Codec[] = [(bytes) => bytes, gunzip, unsnappy, unlz4, unzstd];

export type BatchRecord = Omit<Received, 'topic' | 'partition'>;

/** A batch as the broker stores it. It stays compressed until its records are wanted. */
export class RecordBatch {
  readonly nextOffset: bigint;
  readonly producerId: bigint;
  readonly isTransactional: boolean;
  /** Marks the end of a transaction, and holds no message. */
  readonly isControl: boolean;
  private readonly baseOffset: bigint;
  private readonly attributes: number;

  private constructor(private readonly bytes: Buffer) {
    if (bytes[AT.format] !== 2) throw new Error('the topic holds messages from before Kafka 0.11');
    this.baseOffset = bytes.readBigInt64BE(0);
    this.nextOffset = this.baseOffset + BigInt(bytes.readInt32BE(AT.lastOffsetDelta) + 1);
    this.producerId = bytes.readBigInt64BE(AT.producerId);
    this.attributes = bytes.readInt16BE(AT.attributes);
    this.isTransactional = (this.attributes & TRANSACTIONAL) !== 0;
    this.isControl = (this.attributes & CONTROL) !== 0;
  }

  /** The whole batches among fetched bytes. The broker may cut the last one short. */
  static *split(bytes: Buffer): Generator<RecordBatch> {
    for (let start = 0; start + AT.records <= bytes.length;) {
      const end = start + AT.length + 4 + bytes.readUInt32BE(start + AT.length);
      if (end > bytes.length) return;
      yield new RecordBatch(bytes.subarray(start, end));
      start = end;
    }
  }

  /** A batch that cannot be opened gives one record that says so, and never blocks its partition. */
  async records(): Promise<BatchRecord[]> {
    const count = this.bytes.readInt32BE(AT.count);
    const codec = CODECS.at(this.attributes & CODEC_MASK);
    if (count <= 0) return [];
    if (!codec) return [this.unreadable('its compression is unknown')];
    if (count > MAX_BATCH_RECORDS) {
      return [this.unreadable(`it holds over ${MAX_BATCH_RECORDS} messages`)];
    }
    try {
      const fields = new Fields(await codec(this.bytes.subarray(AT.records), MAX_BATCH_BYTES));
      return Array.from({ length: count }, () => this.readRecord(fields));
    } catch (error) {
      if (!(error instanceof DecompressionError || error instanceof RangeError)) throw error;
      return [this.unreadable(error.message)];
    }
  }

  private readRecord(batch: Fields): BatchRecord {
    // Past the attributes. The headers at the end are of no use to us.
    const fields = new Fields(batch.take(batch.varint()), 1);
    const createdMs = this.timeAt(AT.baseTimestamp) + fields.varint();
    return {
      timestampMs: this.attributes & LOG_APPEND_TIME ? this.timeAt(AT.maxTimestamp) : createdMs,
      offset: String(this.baseOffset + BigInt(fields.varint())),
      key: fields.nullableBytes(),
      value: fields.nullableBytes(),
    };
  }

  private unreadable(why: string): BatchRecord {
    const last = this.nextOffset - 1n;
    return {
      timestampMs: this.timeAt(AT.maxTimestamp),
      offset: String(this.baseOffset),
      key: null,
      value: null,
      unreadable: `the batch of offsets ${this.baseOffset} to ${last} cannot be read: ${why}`,
    };
  }

  private timeAt(position: number): number {
    return Number(this.bytes.readBigInt64BE(position));
  }
}

/** Throws a RangeError at the end of the bytes. */
class Fields {
  constructor(
    private readonly bytes: Buffer,
    private position = 0,
  ) {}

  varint(): number {
    let zigzag = 0;
    for (let weight = 1; weight < 2 ** 70; weight *= 128) {
      const byte = this.bytes.readUInt8(this.position++);
      zigzag += (byte & 0x7f) * weight;
      if (byte < 0x80) return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
    }
    throw new RangeError('a number is too long');
  }

  nullableBytes(): Buffer | null {
    const length = this.varint();
    return length < 0 ? null : this.take(length);
  }

  take(length: number): Buffer {
    const end = this.position + length;
    if (length < 0 || end > this.bytes.length) throw new RangeError('a record is cut short');
    const taken = this.bytes.subarray(this.position, end);
    this.position = end;
    return taken;
  }
}
