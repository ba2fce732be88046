import type { ITopicConfig } from 'kafkajs';
import { MAX_MESSAGE_BYTES, MAX_WRAPPER_BYTES } from '#messages';
import type { OwnTopic } from '../transport.js';
import { prefixed } from './context.js';
import { hasType } from './faults.js';
import type { Cluster } from './kafkajs-internals.js';
import { offsetsAt, partitionsOf } from './positions.js';
import type { KafkaSettings } from './settings.js';

const DEFAULT_CUTOUT_PARTITIONS = 12;
const CLUSTER_DEFAULT = -1;
const CREATE_TIMEOUT_MS = 15_000;
const DAY_MS = 86_400_000;
/** A topic's limit counts the key, the headers and the batch's framing too. */
const FRAMING_BYTES = 512 * 1024;

const CONFIGS: Record<OwnTopic, Record<string, string | number>> = {
  cutouts: { 'max.message.bytes': MAX_MESSAGE_BYTES + FRAMING_BYTES },
  scores: { 'max.message.bytes': MAX_WRAPPER_BYTES },
  alerts: { 'max.message.bytes': MAX_WRAPPER_BYTES },
  rejects: { 'max.message.bytes': MAX_WRAPPER_BYTES },
  // Only closed segments are compacted, and a scorer reads the whole topic when it starts.
  models: { 'cleanup.policy': 'compact', 'segment.bytes': 32 * 1024 * 1024 },
  heartbeats: { 'retention.ms': DAY_MS, 'segment.ms': DAY_MS },
};

/** Creates the missing topics, and fails with a passing fault until they all take messages. */
export async function ensureTopics(cluster: Cluster, settings: KafkaSettings): Promise<void> {
  // While the client names no topic, the answer lists all that this user may see.
  await cluster.refreshMetadata();
  const topics = Object.keys(CONFIGS) as OwnTopic[];
  const missing = topics
    .map((topic) => describe(topic, settings))
    .filter(({ topic }) => cluster.findTopicPartitionMetadata(topic).length === 0);
  const forbidden = missing.length > 0 ? await create(cluster, missing) : [];
  const usable = topics.filter((topic) => !forbidden.includes(prefixed(settings, topic)));
  // A request that only some partitions are ready for would be sent twice.
  await offsetsAt(cluster, await partitionsOf(cluster, settings, usable), 'end');
}

/** Returns the topics that this user has no right to, which is usual for a subscriber. */
async function create(cluster: Cluster, topics: ITopicConfig[]): Promise<string[]> {
  const controller = await cluster.findControllerBroker();
  try {
    await controller.createTopics({ topics, timeout: CREATE_TIMEOUT_MS });
    return [];
  } catch (error) {
    const { errors } = error as { errors?: (Error & { topic: string })[] };
    if (!errors) throw error;
    const refusals = errors.filter((each) => !hasType(each, 'TOPIC_ALREADY_EXISTS'));
    const fatal = refusals.find((each) => !hasType(each, 'TOPIC_AUTHORIZATION_FAILED'));
    if (!fatal) return refusals.map(({ topic }) => topic);
    fatal.message = `Cannot create the Kafka topic ${fatal.topic}: ${fatal.message}`;
    throw fatal;
  }
}

function describe(topic: OwnTopic, settings: KafkaSettings): ITopicConfig {
  const { partitions = DEFAULT_CUTOUT_PARTITIONS, replicationFactor = CLUSTER_DEFAULT } = settings;
  const config = { ...CONFIGS[topic], ...(replicationFactor >= 3 && { 'min.insync.replicas': 2 }) };
  return {
    topic: prefixed(settings, topic),
    // The other topics each have one reader, or readers who want one order.
    numPartitions: topic === 'cutouts' ? partitions : 1,
    replicationFactor,
    configEntries: Object.entries(config).map(([name, value]) => ({ name, value: String(value) })),
  };
}
