import type { Cluster } from 'kafkajs';
import type { Topic } from '../transport.js';
import { topicName } from './context.js';
import { PassingError } from './faults.js';
import type { KafkaSettings } from './settings.js';

export interface Partition {
  readonly topic: Topic;
  /** The topic's name on the cluster. */
  readonly name: string;
  readonly partition: number;
}

export const labelOf = ({ name, partition }: Omit<Partition, 'topic'>): string =>
  `${name}/${partition}`;

/** From metadata that may be 30 s old. It fails, by name, while a partition has no leader. */
export async function partitionsOf(
  cluster: Cluster,
  settings: KafkaSettings,
  topics: readonly Topic[],
): Promise<Partition[]> {
  await cluster.addMultipleTargetTopics(topics.map((topic) => topicName(settings, topic)));
  await cluster.refreshMetadataIfNecessary();
  return topics.flatMap((topic) => {
    const name = topicName(settings, topic);
    const found = cluster
      .findTopicPartitionMetadata(name)
      .toSorted((a, b) => a.partitionId - b.partitionId);
    const leaderless = found.find(({ leader }) => leader < 0)?.partitionId;
    if (leaderless !== undefined) {
      throw new PassingError(`partition ${leaderless} of the topic ${name} has no leader`);
    }
    return found.map(({ partitionId }) => ({ topic, name, partition: partitionId }));
  });
}

/** Groups partitions by topic, as the protocol's requests do. */
export function byTopic(
  partitions: readonly Partition[],
): { topic: string; partitions: { partition: number }[] }[] {
  return [...new Set(partitions.map(({ name }) => name))].map((topic) => ({
    topic,
    partitions: partitions
      .filter(({ name }) => name === topic)
      .map(({ partition }) => ({ partition })),
  }));
}

/** What a broker's answer says of one partition. */
export function answerFor<T extends { partition: number }>(
  wanted: Partition,
  answer: { topic: string; partitions: T[] }[],
): T {
  const found = answer
    .find(({ topic }) => topic === wanted.name)
    ?.partitions.find(({ partition }) => partition === wanted.partition);
  if (!found) throw new PassingError(`the cluster does not know ${labelOf(wanted)}`);
  return found;
}

/** For a time, the offset of the first message from then on, or -1 when there is none. */
export async function offsetsAt(
  cluster: Cluster,
  partitions: readonly Partition[],
  place: 'start' | 'end' | Date,
): Promise<number[]> {
  const where =
    place instanceof Date
      ? { fromTimestamp: Math.max(place.getTime(), 0) }
      : { fromBeginning: place === 'start' };
  const topics = byTopic(partitions).map((topic) => ({ ...topic, ...where }));
  const answer = await cluster.fetchTopicsOffset(topics);
  return partitions.map((partition) => Number(answerFor(partition, answer).offset));
}
