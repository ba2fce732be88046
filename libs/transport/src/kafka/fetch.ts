import type { Cluster, KafkaMessage } from 'kafkajs';
import type { Received } from '../transport.js';
import type { Partition } from './partitions.js';

/** A larger batch still comes, alone. */
export const MAX_PARTITION_BYTES = 2 * 1024 * 1024;
const READ_COMMITTED = 1;

type FetchedRecord = KafkaMessage & {
  isControlRecord: boolean;
  batchContext: {
    firstOffset: string;
    lastOffsetDelta: number;
    producerId: string;
    inTransaction: boolean;
  };
};

/** One partition's part of the answer to `Broker.fetch`, which kafkajs leaves untyped. */
interface Answer {
  lastStartOffset: string;
  lastStableOffset: string;
  abortedTransactions: { producerId: string; firstOffset: string }[];
  messages: FetchedRecord[];
}

export interface Page {
  readonly messages: Received[];
  /** The offset to go on from. */
  readonly next: number;
  /** The partition's oldest offset, and its end short of any open transaction. */
  readonly start: number;
  readonly end: number;
}

export function received({ topic, partition }: Partition, message: KafkaMessage): Received {
  const { key, value, offset, timestamp } = message;
  return { topic, partition, key, value, offset, timestampMs: Number(timestamp) };
}

/** Reads one partition with no group, which kafkajs's consumer cannot do. */
export async function fetchPage(
  cluster: Cluster,
  from: Partition,
  { offset, waitMs = 0, oneBatch = false }: { offset: number; waitMs?: number; oneBatch?: boolean },
): Promise<Page> {
  const { name: topic, partition } = from;
  const [nodeId] = Object.keys(cluster.findLeaderForPartitions(topic, [partition]));
  const leader = await cluster.findBroker({ nodeId });
  const maxBytes = oneBatch ? 1 : MAX_PARTITION_BYTES;
  const { responses } = (await leader.fetch({
    isolationLevel: READ_COMMITTED,
    maxWaitTime: waitMs,
    topics: [{ topic, partitions: [{ partition, fetchOffset: String(offset), maxBytes }] }],
  })) as { responses: { partitions: Answer[] }[] };

  const answer = responses.at(0)?.partitions[0];
  // A broker that throttles a client answers with nothing.
  if (!answer) return { messages: [], next: offset, start: 0, end: Infinity };
  const lastBatch = answer.messages.at(-1)?.batchContext;
  return {
    messages: committedRecords(answer)
      .filter((record) => Number(record.offset) >= offset)
      .map((record) => received(from, record)),
    next: lastBatch ? Number(lastBatch.firstOffset) + lastBatch.lastOffsetDelta + 1 : offset,
    start: Number(answer.lastStartOffset),
    end: Number(answer.lastStableOffset),
  };
}

/** An aborted transaction runs from its first offset to its producer's next control record. */
function committedRecords({ messages, abortedTransactions }: Answer): FetchedRecord[] {
  let aborted = abortedTransactions;
  return messages.filter(({ offset, isControlRecord, batchContext }) => {
    const covering = aborted.find(
      ({ producerId, firstOffset }) =>
        batchContext.inTransaction &&
        producerId === batchContext.producerId &&
        Number(firstOffset) <= Number(offset),
    );
    if (isControlRecord) aborted = aborted.filter((transaction) => transaction !== covering);
    return !isControlRecord && !covering;
  });
}
