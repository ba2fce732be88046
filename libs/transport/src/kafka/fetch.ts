import { protocolError, rawFetch, type Broker, type Decoder } from './kafkajs-internals.js';
import { byTopic, type Position } from './positions.js';
import { RecordBatch } from './record-batch.js';

/** A larger batch still comes, alone, when its partition is first in the request. */
const MAX_FETCH_BYTES = 4 * 1024 * 1024;
const MAX_PARTITION_BYTES = 2 * 1024 * 1024;
const OFFSET_OUT_OF_RANGE = 1;
const NO_REPLICA = -1;

interface AbortedTransaction {
  readonly producerId: bigint;
  readonly firstOffset: bigint;
}

export interface Fetched {
  readonly name: string;
  readonly partition: number;
  readonly isOutOfRange: boolean;
  readonly aborted: AbortedTransaction[];
  readonly bytes: Buffer;
}

/** Fetches from one leader. Unlike kafkajs's own fetch, this decompresses nothing yet. */
export async function fetchFrom(
  leader: Broker,
  positions: readonly Position[],
  maxWaitMs: number,
): Promise<Fetched[]> {
  const answer = await rawFetch(leader, {
    replicaId: NO_REPLICA,
    maxWaitTime: maxWaitMs,
    minBytes: 1,
    maxBytes: MAX_FETCH_BYTES,
    topics: byTopic(positions, ({ partition, offset }) => ({
      partition,
      fetchOffset: String(offset),
      maxBytes: MAX_PARTITION_BYTES,
    })),
  });
  answer.forward(4); // Throttle time: a broker that throttles us also holds back its answers.
  const errorCode = answer.readInt16();
  if (errorCode !== 0) throw protocolError(errorCode);
  answer.forward(4); // Session id.
  return answer.readArray(readTopic).flat();
}

function readTopic(answer: Decoder): Fetched[] {
  const name = answer.readString();
  return answer.readArray(() => {
    const partition = answer.readInt32();
    const errorCode = answer.readInt16();
    if (errorCode !== 0 && errorCode !== OFFSET_OUT_OF_RANGE) throw protocolError(errorCode);
    answer.forward(24); // High watermark, last stable offset and log start offset.
    const aborted = answer.readArray(() => ({
      producerId: answer.readInt64(),
      firstOffset: answer.readInt64(),
    }));
    const bytes = answer.readBytes() ?? Buffer.alloc(0);
    return { name, partition, isOutOfRange: errorCode !== 0, aborted, bytes };
  });
}

/** Each batch, and whether it holds messages that count: those of an aborted transaction do not. */
export function* batchesOf(fetched: Fetched): Generator<[RecordBatch, counts: boolean]> {
  let { aborted } = fetched;
  for (const batch of RecordBatch.split(fetched.bytes)) {
    const covers = ({ producerId, firstOffset }: AbortedTransaction): boolean =>
      batch.isTransactional && producerId === batch.producerId && firstOffset < batch.nextOffset;
    yield [batch, !batch.isControl && !aborted.some(covers)];
    if (batch.isControl) aborted = aborted.filter((transaction) => !covers(transaction));
  }
}
