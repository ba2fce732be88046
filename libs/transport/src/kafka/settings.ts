import type { OwnTopic } from '../transport.js';

export interface TransportLog {
  info(message: string): void;
  warn(message: string): void;
}

export interface PasswordLogin {
  readonly mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
  readonly username: string;
  readonly password: string;
}

/** The user name and the password are an OAuth client's id and secret. */
export interface OAuthLogin extends Omit<PasswordLogin, 'mechanism'> {
  readonly mechanism: 'oauthbearer';
  readonly tokenUrl: string;
  readonly scope?: string;
}

export interface KafkaSettings {
  /** Each is host:port. */
  readonly brokers: readonly string[];
  /** Put before every topic and group name, so that several surveys can share a cluster. */
  readonly topicPrefix?: string;
  /** The full name of the topic `input`. It belongs to the survey, and is never created. */
  readonly inputTopic?: string;
  /** For a command that needs a single topic. One that only reads creates nothing. */
  readonly only?: { readonly topic: OwnTopic; readonly access: 'read' | 'write' };
  /** Of a new `cutouts` topic. It is the most scorers that can share the work. */
  readonly partitions?: number;
  /** Of new topics. The cluster's own default when absent. */
  readonly replicationFactor?: number;
  /** The strings are PEM text. With no `ca`, the system's authorities and Node's are trusted. */
  readonly tls?: boolean | { readonly ca?: string; readonly cert?: string; readonly key?: string };
  readonly sasl?: PasswordLogin | OAuthLogin;
  readonly log?: TransportLog;
}
