import type { Observable } from 'rxjs';

export type OwnTopic = 'cutouts' | 'scores' | 'alerts' | 'rejects' | 'models' | 'heartbeats';

/** `input` is a survey's own topic, which is only read. Where none is set, it has no messages. */
export type Topic = OwnTopic | 'input';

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

/** The last message dealt with in a partition. Its time tells it from a namesake in a new topic. */
export type Bookmark = Pick<Received, 'topic' | 'partition' | 'offset' | 'timestampMs'>;

/** A place where reading could not go on from the last message. It goes on from the oldest. */
export interface Gap {
  readonly topic: Topic;
  readonly partition: number;
  /** `replaced`: the topic was re-created, or its end was lost in an unclean election. */
  readonly cause: 'expired' | 'replaced';
  /** Messages that are gone unread. Null when replaced, since the broker keeps no count. */
  readonly count: number | null;
  /** One sentence for the operator. */
  readonly description: string;
}

export interface ConsumeOptions {
  readonly group: string;
  readonly topics: readonly Topic[];
  /** Delivery pauses while this many messages, or bytes, are unacknowledged. */
  readonly maxInFlight: number;
  readonly maxInFlightBytes: number;
  /**
   * For a consumer that keeps its place with its data. It is asked on each assignment and by `lag`,
   * in place of the group's offsets. A partition with no bookmark is read from its oldest message.
   */
  readonly bookmarks?: () => Promise<readonly Bookmark[]>;
  readonly onGap?: (gap: Gap) => void;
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
  /** Called after the last of the messages that were there on subscription, or on a reset. */
  readonly onCaughtUp?: () => void;
  /** The topic was emptied or re-created, so what was read is gone. What it holds now follows. */
  readonly onReset?: () => void;
}

/** The broker refused a message for its size, so sending it again cannot help. */
export class MessageTooLargeError extends Error {}

/** A topic is not there, and it is not for this process to create. */
export class MissingTopicError extends Error {}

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
  /** The most bytes of key and value that a message may have. A cluster's limit counts once open. */
  abstract maxMessageBytes(topic: OwnTopic): number;
  /** Why messages cannot flow just now, or undefined when they can. */
  abstract problem(): string | undefined;
  abstract close(): Promise<void>;
}
