import type { Observable } from 'rxjs';
import { DeliveryQueue, type Waiting } from '../delivery-queue.js';
import type { ConsumeOptions, Consumer, Delivery } from '../transport.js';
import type { Connection } from './connection.js';
import type { Context } from './context.js';
import { faultOf } from './faults.js';
import type { Broker } from './kafkajs-internals.js';
import { pause, within } from './lifetimes.js';
import { Link } from './link.js';
import { Membership } from './membership.js';
import { coordinatorOf } from './positions.js';
import { Share } from './share.js';

const HEARTBEAT_INTERVAL_MS = 1000;
/** In a rebalance, work that ends within this is committed. The rest is done again elsewhere. */
const HANDOVER_MS = 2000;
const LEAVE_TIMEOUT_MS = 5000;

/**
 * A member of a consumer group. It does not use kafkajs's consumer, which sends heartbeats only
 * between batches and decompresses a whole fetch with no limit. Here, heartbeats and commits have
 * their own loop and connection, so reading may pause for as long as it must.
 */
export class GroupConsumer implements Consumer {
  readonly deliveries: Observable<Delivery>;
  private readonly queue: DeliveryQueue<Waiting>;
  private readonly membership: Membership;
  private readonly lifetime: AbortController;
  private readonly running: Promise<void>;
  private share?: Share;
  private stopped?: Promise<void>;

  constructor(
    private readonly context: Context,
    options: ConsumeOptions,
  ) {
    this.queue = new DeliveryQueue(options);
    this.deliveries = this.queue.deliveries;
    this.membership = new Membership(context.settings, options.group, options.topics);
    this.lifetime = within(context.closed);
    const activity = `Taking part in the Kafka group ${this.membership.groupId}`;
    this.running = new Link(context.settings, this.lifetime.signal)
      .keepDoing(activity, context.troubles, (connection, ok) => this.takePart(connection, ok))
      .then(() => this.queue.stop());
  }

  stop(): Promise<void> {
    return (this.stopped ??= this.drainAndLeave());
  }

  private async takePart(connection: Connection, ok: () => void): Promise<void> {
    const coordinator = await coordinatorOf(connection.cluster, this.membership.groupId);
    for (;;) {
      try {
        this.share ??= await this.join(connection, coordinator);
        await this.commit(coordinator);
        await this.membership.heartbeat(coordinator);
        ok();
        if (await this.membership.hasNewPartitions(connection)) await this.handOver(coordinator);
        else await pause(HEARTBEAT_INTERVAL_MS, connection.signal);
      } catch (error) {
        if (!this.membership.mustRejoin(error)) throw error;
        await this.handOver(coordinator);
      }
    }
  }

  private async join(connection: Connection, coordinator: Broker): Promise<Share> {
    const positions = await this.membership.join(connection, coordinator);
    const held = positions.map(({ name, partition }) => `${name}/${partition}`).sort(byNumber);
    const { log } = this.context.settings;
    log?.info(
      `Reading ${held.join(', ') || 'no partition'} for the group ${this.membership.groupId}`,
    );
    return new Share(this.context, positions, this.queue);
  }

  private async handOver(coordinator: Broker): Promise<void> {
    if (!this.share) return;
    this.share.stopReading();
    const waiting = within(this.lifetime.signal);
    await Promise.race([this.queue.allAcknowledged(), pause(HANDOVER_MS, waiting.signal)]);
    waiting.abort();
    // When the group has already moved on, the commit fails and a few messages are read again.
    await this.commit(coordinator).catch(() => {});
    if (!this.lifetime.signal.aborted) this.share = undefined;
  }

  private async commit(coordinator: Broker): Promise<void> {
    await this.share?.commit((positions) => this.membership.commit(coordinator, positions));
  }

  private async drainAndLeave(): Promise<void> {
    this.queue.stop();
    this.share?.stopReading();
    await Promise.race([this.queue.allAcknowledged(), this.running]);
    this.lifetime.abort();
    await this.running;
    if (!this.context.closed.aborted) await this.leave();
  }

  /** Leaving hands the partitions on at once, with no wait for the session to time out. */
  private async leave(): Promise<void> {
    const { settings, closed } = this.context;
    const leaving = within(closed);
    void pause(LEAVE_TIMEOUT_MS, leaving.signal).then(() => leaving.abort());
    try {
      await new Link(settings, leaving.signal).use(async ({ cluster }) => {
        const coordinator = await coordinatorOf(cluster, this.membership.groupId);
        await this.commit(coordinator).finally(() => this.membership.leave(coordinator));
      });
    } catch (error) {
      settings.log?.warn(`The last messages may be delivered again: ${faultOf(error).message}`);
    } finally {
      leaving.abort();
    }
  }
}

const byNumber = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });
