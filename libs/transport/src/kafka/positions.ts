import type { TopicOffsets } from 'kafkajs';
import type { Topic } from '../transport.js';
import { prefixed } from './context.js';
import { staleMetadata } from './faults.js';
import type { Broker, Cluster } from './kafkajs-internals.js';
import type { KafkaSettings } from './settings.js';

export interface Partition {
  readonly topic: Topic;
  /** The topic's name on the cluster. */
  readonly name: string;
  readonly partition: number;
}

export interface Position extends Partition {
  /** Of the next message to read. */
  offset: bigint;
}

export const isSame = (a: Partition, b: Pick<Partition, 'name' | 'partition'>): boolean =>
  a.name === b.name && a.partition === b.partition;

/** From metadata that is at most METADATA_MAX_AGE_MS old. */
export async function partitionsOf(
  cluster: Cluster,
  settings: KafkaSettings,
  topics: readonly Topic[],
): Promise<Partition[]> {
  await cluster.addMultipleTargetTopics(topics.map((topic) => prefixed(settings, topic)));
  await cluster.refreshMetadataIfNecessary();
  return topics.flatMap((topic) => {
    const name = prefixed(settings, topic);
    const found = cluster.findTopicPartitionMetadata(name);
    return found.map(({ partitionId }) => ({ topic, name, partition: partitionId }));
  });
}

/** Groups partitions by topic, as the protocol's requests do. */
export function byTopic<P extends Partition, T>(
  partitions: readonly P[],
  describe: (partition: P) => T,
): { topic: string; partitions: T[] }[] {
  return [...new Set(partitions.map(({ name }) => name))].map((topic) => ({
    topic,
    partitions: partitions.filter(({ name }) => name === topic).map(describe),
  }));
}

/** Groups partitions by the id of the broker that leads them. */
export function byLeader<P extends Partition>(
  cluster: Cluster,
  partitions: readonly P[],
): Map<string, P[]> {
  const groups = new Map<string, P[]>();
  for (const each of partitions) {
    const [nodeId] = Object.keys(cluster.findLeaderForPartitions(each.name, [each.partition]));
    if (nodeId === undefined) throw staleMetadata();
    groups.set(nodeId, [...(groups.get(nodeId) ?? []), each]);
  }
  return groups;
}

/** For a time, the offset of the first message from then on, or -1 when there is none. */
export async function offsetsAt(
  cluster: Cluster,
  partitions: readonly Partition[],
  place: 'start' | 'end' | Date,
): Promise<bigint[]> {
  const where =
    place instanceof Date
      ? { fromTimestamp: Math.max(place.getTime(), 0) }
      : { fromBeginning: place === 'start' };
  const topics = byTopic(partitions, ({ partition }) => ({ partition }));
  const answer = await cluster.fetchTopicsOffset(topics.map((topic) => ({ ...topic, ...where })));
  return inOrderOf(partitions, answer);
}

/** Where a group goes on: at its committed offset, or else at the oldest message. */
export async function groupPositions(
  cluster: Cluster,
  groupId: string,
  partitions: readonly Partition[],
): Promise<Position[]> {
  if (partitions.length === 0) return [];
  const coordinator = await coordinatorOf(cluster, groupId);
  const topics = byTopic(partitions, ({ partition }) => ({ partition, offset: '' }));
  const { responses } = await coordinator.offsetFetch({ groupId, topics });
  const starts = await offsetsAt(cluster, partitions, 'start');
  return inOrderOf(partitions, responses).map((committed, index) => ({
    ...partitions[index],
    offset: committed < 0n ? starts[index] : committed,
  }));
}

/** Asks a broker directly, because the cluster's own method hides the cause of a refusal. */
export async function coordinatorOf(cluster: Cluster, groupId: string): Promise<Broker> {
  await cluster.refreshMetadataIfNecessary();
  const anyBroker = await cluster.findControllerBroker();
  const { coordinator } = await anyBroker.findGroupCoordinator({ groupId, coordinatorType: 0 });
  return await cluster.findBroker({ nodeId: String(coordinator.nodeId) });
}

function inOrderOf(partitions: readonly Partition[], answer: TopicOffsets[]): bigint[] {
  return partitions.map(({ name, partition }) => {
    const found = answer
      .find(({ topic }) => topic === name)
      ?.partitions.find((each) => each.partition === partition);
    if (!found) throw staleMetadata();
    return BigInt(found.offset);
  });
}
