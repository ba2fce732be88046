import type { Topic } from '../transport.js';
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
export function prefixed({ topicPrefix = '', inputTopic }: KafkaSettings, name: string): string {
  return name === 'input' && inputTopic ? inputTopic : topicPrefix + name;
}

export function present({ inputTopic }: KafkaSettings, topics: readonly Topic[]): Topic[] {
  return topics.filter((topic) => topic !== 'input' || inputTopic);
}
