import crc32c from 'crc-32/crc32c.js';
import type { Message } from '../transport.js';
import { sizeOf } from '../flight-window.js';
import { encoderClass, rawProduce, type Cluster, type Encoder } from './kafkajs-internals.js';
import { byLeader, byTopic, type Partition } from './positions.js';

/** The most that a record adds to its key and value. */
export const RECORD_FRAMING_BYTES = 32;
const ALL_REPLICAS = -1;
const REPLICATION_TIMEOUT_MS = 15_000;
const ABSENT = -1;

export interface PartitionBatch extends Partition {
  readonly messages: Message[];
}

/**
 * Sends each batch to its leader, and resolves when every replica in sync has it. The request is
 * written in one pass: kafkajs's producer copies each byte a dozen times, which for a cutout costs
 * more than half as much as scoring it.
 */
export async function produce(cluster: Cluster, batches: readonly PartitionBatch[]): Promise<void> {
  const requests = [...byLeader(cluster, batches)].map(async ([nodeId, led]) =>
    rawProduce(await cluster.findBroker({ nodeId }), encodeRequest(led)),
  );
  await Promise.all(requests);
}

/** https://kafka.apache.org/protocol#The_Messages_Produce */
function encodeRequest(batches: PartitionBatch[]): Encoder {
  const messages = batches.flatMap((batch) => batch.messages);
  const bytes = messages.reduce((sum, each) => sum + sizeOf(each) + RECORD_FRAMING_BYTES, 0);
  const topics = byTopic(batches, (batch) => batch);
  const out = new (encoderClass())(bytes);
  out.writeString(null); // No transaction.
  out.writeInt16(ALL_REPLICAS).writeInt32(REPLICATION_TIMEOUT_MS).writeInt32(topics.length);
  for (const { topic, partitions } of topics) {
    out.writeString(topic).writeInt32(partitions.length);
    for (const batch of partitions) {
      out.writeInt32(batch.partition);
      prefixWith(out, lengthOf, () => writeBatch(out, batch.messages));
    }
  }
  return out;
}

function writeBatch(out: Encoder, messages: Message[]): void {
  const nowMs = Date.now();
  out.writeInt64(0); // The broker sets the base offset.
  prefixWith(out, lengthOf, () => {
    out.writeInt32(ABSENT).writeInt8(2); // Leader epoch, and the format's version.
    prefixWith(out, checksumOf, () => {
      out.writeInt16(0).writeInt32(messages.length - 1); // Attributes, and the last offset delta.
      out.writeInt64(nowMs).writeInt64(nowMs); // First and last timestamp.
      out.writeInt64(ABSENT).writeInt16(ABSENT).writeInt32(ABSENT); // No idempotent producer.
      out.writeInt32(messages.length);
      messages.forEach((message, index) => writeRecord(out, message, index));
    });
  });
}

function writeRecord(out: Encoder, { key, value }: Message, offsetDelta: number): void {
  const sizes = encoderClass();
  const fieldBytes =
    sizes.sizeOfVarInt(offsetDelta) + sizes.sizeOfVarIntBytes(key) + sizes.sizeOfVarIntBytes(value);
  // The attributes, the timestamp delta and the count of headers are each one zero byte.
  out.writeVarInt(3 + fieldBytes).writeInt16(0);
  out.writeVarInt(offsetDelta).writeVarIntBytes(key).writeVarIntBytes(value).writeInt8(0);
}

const lengthOf = (bytes: Buffer): number => bytes.length;
const checksumOf = (bytes: Buffer): number => crc32c.buf(bytes);

/** Puts a 32-bit figure of what `write` writes in front of it. */
function prefixWith(out: Encoder, figureOf: (bytes: Buffer) => number, write: () => void): void {
  const start = out.writeInt32(0).buffer.length;
  write();
  out.buffer.writeInt32BE(figureOf(out.buffer.subarray(start)), start - 4);
}
