import type { KafkaSettings } from './settings.js';
import type { Troubles } from './troubles.js';

/** What the parts of one transport share. */
export interface Context {
  readonly settings: KafkaSettings;
  readonly troubles: Troubles;
  /** Aborts when the transport is closed. */
  readonly closed: AbortSignal;
}

/** A topic's or a group's name on the cluster. */
export function prefixed({ topicPrefix = '' }: KafkaSettings, name: string): string {
  return topicPrefix + name;
}
