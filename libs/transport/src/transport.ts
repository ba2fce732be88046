import type { Observable } from 'rxjs';

export type Topic = 'cutouts' | 'scores' | 'alerts' | 'rejects' | 'models' | 'heartbeats';

export interface Message {
  readonly topic: Topic;
  readonly key: Buffer | null;
  /** Null is a tombstone on a compacted topic. */
  readonly value: Buffer | null;
}

export interface Received extends Message {
  readonly partition: number;
  readonly offset: string;
  readonly timestampMs: number;
  /** Set, with a null value, on the one message that stands for a batch that cannot be opened. */
  readonly unreadable?: string;
}

export interface Delivery extends Received {
  /** Call once the message's effects are durable. Until then a crash delivers it again. */
  ack(): void;
}

export interface ConsumeOptions {
  readonly group: string;
  readonly topics: readonly Topic[];
  /** Delivery pauses while this many messages, or bytes, are unacknowledged. */
  readonly maxInFlight: number;
  readonly maxInFlightBytes: number;
}

export interface Consumer {
  /** Completes after `stop`. It outlives an absent broker, so it never errors. */
  readonly deliveries: Observable<Delivery>;
  /** Delivers no more, waits for the outstanding acknowledgements and commits them. */
  stop(): Promise<void>;
}

export interface FollowOptions {
  /** Where to start: the oldest message by default. */
  readonly since?: Date;
  /** Called once, after the last of the messages that were there on subscription. */
  readonly onCaughtUp?: () => void;
}

/** The broker refused a message for its size, so sending it again cannot help. */
export class MessageTooLargeError extends Error {}

/** An in-memory channel has no room, or no consumer, for now. */
export class TransportFullError extends Error {}

/** Carries messages between the services, over Kafka or within one process. */
export abstract class Transport {
  /** Connects and creates the missing topics. Rejects when the broker is absent; may be retried. */
  abstract open(): Promise<void>;
  /** Resolves once the messages are durable: on the broker, or acknowledged by their consumer. */
  abstract publish(messages: readonly Message[]): Promise<void>;
  /** Shares the topics' messages among a group, each at least once. */
  abstract consume(options: ConsumeOptions): Consumer;
  /** Every message of a topic, outside any group, until unsubscribed. */
  abstract follow(topic: Topic, options?: FollowOptions): Observable<Received>;
  /** The messages on the topics that the group has not acknowledged. Anyone may ask. */
  abstract lag(group: string, topics: readonly Topic[]): Promise<number>;
  /** Why messages cannot flow just now, or undefined when they can. */
  abstract problem(): string | undefined;
  abstract close(): Promise<void>;
}
