import type { Admin, ITopicConfig } from 'kafkajs';
import { ownLimitBytes } from '../size-limits.js';
import { MissingTopicError, type OwnTopic, type Topic } from '../transport.js';
import type { Client } from './client.js';
import { present, topicName } from './context.js';
import { faultOf, hasType, isPassing } from './faults.js';
import { loadKafkajs } from './load-kafkajs.js';
import { offsetsAt, partitionsOf } from './partitions.js';
import type { KafkaSettings } from './settings.js';

const DEFAULT_CUTOUT_PARTITIONS = 12;
const CLUSTER_DEFAULT = -1;
const CREATE_TIMEOUT_MS = 15_000;
const DAY_MS = 86_400_000;
const MIB = 1024 * 1024;
const SIZE_LIMIT = 'max.message.bytes';

type Config = Record<string, string | number>;

/** Confluent Cloud allows 8 MiB, and Kafka's own default is 1 MiB. */
const bySize = (topic: Topic): Config[] => [
  ...[ownLimitBytes(topic), 8 * MIB, 4 * MIB, 2 * MIB].map((bytes) => ({ [SIZE_LIMIT]: bytes })),
  {},
];
const COMPACT = { 'cleanup.policy': 'compact' };

/** What each topic should have, and then what to try in turn on a cluster that refuses it. */
const CONFIGS: Record<OwnTopic, Config[]> = {
  cutouts: bySize('cutouts'),
  scores: bySize('scores'),
  alerts: bySize('alerts'),
  rejects: bySize('rejects'),
  // Only closed segments are compacted, and a scorer reads the whole topic when it starts.
  models: [...[32, 50].map((mib) => ({ ...COMPACT, 'segment.bytes': mib * MIB })), COMPACT],
  heartbeats: [{ 'retention.ms': DAY_MS, 'segment.ms': DAY_MS }, { 'retention.ms': DAY_MS }, {}],
};

export interface Topics {
  /** Those that exist. */
  readonly usable: readonly Topic[];
  /** The cluster's limit on a batch, where this user may read it. */
  readonly limitBytes: ReadonlyMap<Topic, number>;
}

/** Creates our missing topics, and fails with a passing fault until they all take messages. */
export async function ensureTopics(
  { cluster, kafka }: Client,
  settings: KafkaSettings,
  warn: (line: string) => void,
): Promise<Topics> {
  const { only } = settings;
  const wanted = only ? [only.topic] : present(settings, [...keysOf(CONFIGS), 'input']);
  const admin = kafka.admin();
  await admin.connect();
  const existing = await admin.listTopics();

  const usable: Topic[] = [];
  for (const topic of wanted) {
    const name = topicName(settings, topic);
    const missing = `The Kafka topic ${name} does not exist, or this user has no right to it`;
    if (existing.includes(name)) usable.push(topic);
    else if (topic === 'input' || only?.access === 'read') throw new MissingTopicError(missing);
    else if (await create(admin, settings, topic, warn)) usable.push(topic);
    else if (only) throw new MissingTopicError(`${missing}, and may not create it`);
    else warn(`${missing}, and may not create it`);
  }
  // A request that only some partitions are ready for would be sent twice.
  await offsetsAt(cluster, await partitionsOf(cluster, settings, usable), 'end');
  const sized = only?.access === 'read' ? [] : usable.filter((topic) => topic !== 'input');
  const limitBytes = await sizeLimits(admin, settings, sized);
  await admin.disconnect();
  return { usable, limitBytes };
}

const keysOf = <K extends string>(record: Record<K, unknown>): K[] => Object.keys(record) as K[];

/** False when this user has no right to create it. */
async function create(
  admin: Admin,
  settings: KafkaSettings,
  topic: OwnTopic,
  warn: (line: string) => void,
): Promise<boolean> {
  const name = topicName(settings, topic);
  const configs = CONFIGS[topic];
  for (let choice = 0; ; choice++) {
    try {
      const topics = [describe(topic, settings, configs[choice])];
      const request = { topics, timeout: CREATE_TIMEOUT_MS, waitForLeaders: false };
      if ((await admin.createTopics(request)) && choice > 0) {
        warn(`Kafka refused ${spell(configs[0])} for ${name}, which has ${spell(configs[choice])}`);
      }
      return true;
    } catch (error) {
      if (hasType(error, 'TOPIC_AUTHORIZATION_FAILED', 'CLUSTER_AUTHORIZATION_FAILED'))
        return false;
      const isRefused = hasType(error, 'POLICY_VIOLATION', 'INVALID_CONFIG');
      if (isRefused && choice + 1 < configs.length) continue;
      if (!isPassing(error)) {
        faultOf(error).message = `Cannot create the Kafka topic ${name}: ${faultOf(error).message}`;
      }
      throw error;
    }
  }
}

function spell(config: Config): string {
  const entries = Object.entries(config).map(([name, value]) => `${name}=${value}`);
  return entries.join(', ') || "the cluster's defaults";
}

function describe(topic: OwnTopic, settings: KafkaSettings, own: Config): ITopicConfig {
  const { partitions = DEFAULT_CUTOUT_PARTITIONS, replicationFactor = CLUSTER_DEFAULT } = settings;
  const config = { ...own, ...(replicationFactor >= 3 && { 'min.insync.replicas': 2 }) };
  return {
    topic: topicName(settings, topic),
    // The other topics each have one reader, or readers who want one order.
    numPartitions: topic === 'cutouts' ? partitions : 1,
    replicationFactor,
    configEntries: Object.entries(config).map(([name, value]) => ({ name, value: String(value) })),
  };
}

async function sizeLimits(
  admin: Admin,
  settings: KafkaSettings,
  topics: Topic[],
): Promise<Map<Topic, number>> {
  if (topics.length === 0) return new Map();
  const type = loadKafkajs().ConfigResourceTypes.TOPIC;
  const names = topics.map((topic) => topicName(settings, topic));
  const resources = names.map((name) => ({ type, name, configNames: [SIZE_LIMIT] }));
  try {
    const answer = await admin.describeConfigs({ resources, includeSynonyms: false });
    return new Map(
      answer.resources.flatMap(({ resourceName, configEntries }) =>
        configEntries
          .filter(({ configName }) => configName === SIZE_LIMIT)
          .map(({ configValue }) => [topics[names.indexOf(resourceName)], Number(configValue)]),
      ),
    );
  } catch (error) {
    // Without the right to ask, a limit shows only when a broker refuses a message.
    if (isPassing(error)) throw error;
    return new Map();
  }
}
