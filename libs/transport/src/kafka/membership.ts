import type { Topic } from '../transport.js';
import type { Connection } from './connection.js';
import { prefixed } from './context.js';
import { hasType } from './faults.js';
import { loadKafkajs, type Broker } from './kafkajs-internals.js';
import { byTopic, groupPositions, partitionsOf, type Position } from './positions.js';
import type { KafkaSettings } from './settings.js';

/** How long a killed member keeps its partitions. Brokers allow no less by default. */
const SESSION_TIMEOUT_MS = 6000;
const REBALANCE_TIMEOUT_MS = 12_000;

/** One member's side of Kafka's group protocol. It outlives connections, and so spares rebalances. */
export class Membership {
  readonly groupId: string;
  private memberId = '';
  private generationId = -1;
  private partitionCount = 0;

  constructor(
    private readonly settings: KafkaSettings,
    group: string,
    private readonly topics: readonly Topic[],
  ) {
    this.groupId = prefixed(settings, group);
  }

  /** Takes part in a rebalance, and returns where this member is to read. */
  async join({ cluster, kafka }: Connection, coordinator: Broker): Promise<Position[]> {
    const { AssignerProtocol, PartitionAssigners } = loadKafkajs();
    const { groupId } = this;
    const topics = this.topics.map((topic) => prefixed(this.settings, topic));
    const assigner = PartitionAssigners.roundRobin({ cluster, groupId, logger: kafka.logger() });
    const { members, memberId, generationId } = await coordinator.joinGroup({
      groupId,
      memberId: this.memberId,
      sessionTimeout: SESSION_TIMEOUT_MS,
      rebalanceTimeout: REBALANCE_TIMEOUT_MS,
      groupProtocols: [assigner.protocol({ topics })],
    });
    this.memberId = memberId;
    this.generationId = generationId;

    await cluster.refreshMetadata();
    const partitions = await partitionsOf(cluster, this.settings, this.topics);
    this.partitionCount = partitions.length;
    // Only the group's leader is told of the members.
    const groupAssignment = members.length > 0 ? await assigner.assign({ members, topics }) : [];
    const synced = await coordinator.syncGroup({
      groupId,
      memberId,
      generationId,
      groupAssignment,
    });
    const given = AssignerProtocol.MemberAssignment.decode(synced.memberAssignment)?.assignment;
    const mine = partitions.filter(({ name, partition }) => given?.[name]?.includes(partition));
    return await groupPositions(cluster, groupId, mine);
  }

  async heartbeat(coordinator: Broker): Promise<void> {
    await coordinator.heartbeat(this.identity());
  }

  async commit(coordinator: Broker, positions: Position[]): Promise<void> {
    const topics = byTopic(positions, ({ partition, offset }) => ({
      partition,
      offset: `${offset}`,
    }));
    await coordinator.offsetCommit({ ...this.identity(), topics });
  }

  async leave(coordinator: Broker): Promise<void> {
    if (this.memberId) await coordinator.leaveGroup(this.identity());
  }

  async hasNewPartitions({ cluster }: Connection): Promise<boolean> {
    return (await partitionsOf(cluster, this.settings, this.topics)).length !== this.partitionCount;
  }

  /** Whether the error means "join again". A member that the group has dropped joins as a new one. */
  mustRejoin(error: unknown): boolean {
    if (hasType(error, 'UNKNOWN_MEMBER_ID')) this.memberId = '';
    return hasType(error, 'UNKNOWN_MEMBER_ID', 'REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION');
  }

  private identity(): { groupId: string; memberId: string; groupGenerationId: number } {
    return { groupId: this.groupId, memberId: this.memberId, groupGenerationId: this.generationId };
  }
}
