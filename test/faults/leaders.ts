import type { Admin } from 'kafkajs';
import { expect, vi } from 'vitest';
import type { Random } from '#detector';
import { otherClient } from '../../libs/transport/src/testing/helpers.js';
import type { TestKafka } from '../support/kafka.js';
import { PATIENTLY } from '../support/monitor.js';

/** Every partition on the cluster, those of the groups' offsets included. */
async function allPartitions(admin: Admin) {
  const { topics } = await admin.fetchTopicMetadata();
  return topics.flatMap(({ name, partitions }) => partitions.map((each) => ({ name, ...each })));
}

/** Tries again on a new connection until the work succeeds. */
function withAdmin<T>({ brokers }: TestKafka, work: (admin: Admin) => Promise<T>) {
  const attempt = async () => {
    const admin = otherClient(brokers).admin();
    await admin.connect();
    return work(admin).finally(() => admin.disconnect());
  };
  return vi.waitFor(attempt, { ...PATIENTLY, interval: 300 });
}

/** Waits until all three brokers have every message, so that any one of them may go. */
export function awaitReplicas(kafka: TestKafka) {
  return withAdmin(kafka, async (admin) => {
    const partitions = await allPartitions(admin);
    expect(partitions.filter(({ isr }) => isr.length < 3)).toEqual([]);
    return partitions;
  });
}

/** Gives every partition another leader, and so each group another coordinator. */
export async function moveLeaders(kafka: TestKafka, random: Random) {
  const moves = (await awaitReplicas(kafka)).map(({ name, partitionId, leader, replicas }) => {
    const heir = random.pick(replicas.filter((id) => id !== leader));
    const reordered = [heir, ...replicas.filter((id) => id !== heir)];
    return { name, partition: partitionId, replicas: reordered };
  });
  const topics = [...new Set(moves.map(({ name }) => name))].map((topic) => ({
    topic,
    partitionAssignment: moves.filter(({ name }) => name === topic),
  }));
  await withAdmin(kafka, (admin) => admin.alterPartitionReassignments({ topics }));
  await withAdmin(kafka, async (admin) => {
    const now = await allPartitions(admin);
    const leaders = moves.map(
      ({ name, partition }) =>
        now.find((each) => each.name === name && each.partitionId === partition)?.leader,
    );
    expect(leaders).toEqual(moves.map(({ replicas }) => replicas[0]));
  });
}
