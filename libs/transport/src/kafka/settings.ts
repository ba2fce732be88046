export interface TransportLog {
  info(message: string): void;
  warn(message: string): void;
}

export interface KafkaSettings {
  /** Each is host:port. */
  readonly brokers: readonly string[];
  /** Put before every topic and group name, so that several surveys can share a cluster. */
  readonly topicPrefix?: string;
  /** The full name of the topic `input`. It belongs to the survey, and is never created. */
  readonly inputTopic?: string;
  /** Of a new `cutouts` topic. It is the most scorers that can share the work. */
  readonly partitions?: number;
  /** Of new topics. The cluster's own default when absent. */
  readonly replicationFactor?: number;
  /** True trusts the system's authorities. The strings are PEM text. */
  readonly tls?: boolean | { readonly ca?: string; readonly cert?: string; readonly key?: string };
  readonly sasl?: {
    readonly mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
    readonly username: string;
    readonly password: string;
  };
  readonly log?: TransportLog;
}
