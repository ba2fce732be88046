import type { Broker, Cluster, TopicOffsets, TopicPartitionOffsetAndMetadata } from 'kafkajs';
import type { Bookmark, ConsumeOptions } from '../transport.js';
import { hasType } from './faults.js';
import { answerFor, byTopic, type Partition } from './partitions.js';

/** How far a partition has been read. */
export interface Place {
  /** The offset to go on from. */
  readonly next: number;
  /** The message read last. A topic that has another message at that offset has been replaced. */
  readonly last?: Pick<Bookmark, 'offset' | 'timestampMs'>;
}

export function placeAfter({ offset, timestampMs }: NonNullable<Place['last']>): Place {
  return { next: Number(offset) + 1, last: { offset, timestampMs } };
}

/** The last message goes into the commit's free text, as OFFSET@TIME. */
export function commitOf(
  { name, partition }: Partition,
  { next, last }: Place,
): TopicPartitionOffsetAndMetadata {
  const metadata = last ? `${last.offset}@${last.timestampMs}` : null;
  return { topic: name, partition, offset: String(next), metadata };
}

/** Where a group goes on: by its bookmarks, or else by its commits. Undefined where it has none. */
export async function savedPlaces(
  cluster: Cluster,
  { groupId, bookmarks }: { groupId: string } & Pick<ConsumeOptions, 'bookmarks'>,
  partitions: readonly Partition[],
): Promise<(Place | undefined)[]> {
  if (bookmarks) {
    const kept = await bookmarks();
    return partitions
      .map((each) => kept.find((b) => b.topic === each.topic && b.partition === each.partition))
      .map((bookmark) => bookmark && placeAfter(bookmark));
  }
  const coordinator = await coordinatorOf(cluster, groupId);
  const topics = byTopic(partitions) as TopicOffsets[];
  const { responses } = await coordinator.offsetFetch({ groupId, topics });
  return partitions.map((partition) => placeOf(answerFor(partition, responses)));
}

function placeOf(commit: { offset: string; metadata?: string | null }): Place | undefined {
  const next = Number(commit.offset);
  if (next < 0) return undefined;
  const [, offset, time] = /^(\d+)@(-?\d+)$/.exec(commit.metadata ?? '') ?? [];
  return { next, last: offset ? { offset, timestampMs: Number(time) } : undefined };
}

export async function coordinatorOf(cluster: Cluster, groupId: string): Promise<Broker> {
  try {
    return await cluster.findGroupCoordinator({ groupId });
  } catch (error) {
    // kafkajs hides why it found none, but any broker says so when we have no right to the group.
    const anyBroker = await cluster.findControllerBroker();
    await anyBroker.describeGroups({ groupIds: [groupId] }).catch((refusal: unknown) => {
      if (hasType(refusal, 'GROUP_AUTHORIZATION_FAILED')) throw refusal;
    });
    throw error;
  }
}
