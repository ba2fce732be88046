import type { Observable } from 'rxjs';
import { DeliveryQueue } from '../delivery-queue.js';
import type { ConsumeOptions, Consumer, Delivery } from '../transport.js';
import { groupName, present, topicName, type Context } from './context.js';
import { faultOf } from './faults.js';
import { pause, within } from './lifetimes.js';
import { Link } from './link.js';
import { Member } from './member.js';
import type { Group } from './share.js';

const LEAVE_TIMEOUT_MS = 5000;

/** Stays in a consumer group, with a new kafkajs consumer whenever the last one has failed. */
export class GroupConsumer implements Consumer {
  readonly deliveries: Observable<Delivery>;
  private readonly group: Group;
  private readonly lifetime: AbortController;
  private readonly running: Promise<void>;
  private member?: Member;
  private stopped?: Promise<void>;

  constructor(
    private readonly context: Context,
    options: ConsumeOptions,
  ) {
    const { settings, closed } = context;
    const groupId = groupName(settings, options.group);
    const topics = present(settings, options.topics);
    const queue = new DeliveryQueue(options);
    this.group = { ...options, topics, groupId, queue, progress: new Map() };
    this.deliveries = queue.deliveries;
    this.lifetime = within(closed);

    const names = topics.map((topic) => topicName(settings, topic)).join(', ');
    this.running = new Link(context, this.lifetime.signal)
      .keepDoing(`Reading ${names} for the Kafka group ${groupId}`, (client, ok) => {
        this.member = new Member(context, this.group, client);
        return this.member.run(ok);
      })
      .then(() => queue.stop());
  }

  stop(): Promise<void> {
    return (this.stopped ??= this.drainAndLeave());
  }

  private async drainAndLeave(): Promise<void> {
    this.group.queue.stop();
    this.member?.stopReading();
    await Promise.race([this.group.queue.allAcknowledged(), this.running]);
    try {
      await Promise.race([this.member?.leave(), pause(LEAVE_TIMEOUT_MS, this.lifetime.signal)]);
    } catch (error) {
      const warning = `The last messages may be delivered again: ${faultOf(error).message}`;
      if (!this.context.closed.aborted) this.context.settings.log?.warn(warning);
    }
    this.lifetime.abort();
    await this.running;
  }
}
