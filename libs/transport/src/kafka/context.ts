import type { Topic } from '../transport.js';
import type { Credentials } from './credentials.js';
import type { KafkaSettings } from './settings.js';
import type { Troubles } from './troubles.js';

/** What the parts of one transport share. */
export interface Context {
  readonly settings: KafkaSettings;
  readonly credentials: Credentials;
  readonly troubles: Troubles;
  /** Aborts when the transport is closed. */
  readonly closed: AbortSignal;
}

export function topicName({ topicPrefix = '', inputTopic }: KafkaSettings, topic: Topic): string {
  return topic === 'input' && inputTopic ? inputTopic : topicPrefix + topic;
}

export function groupName({ topicPrefix = '' }: KafkaSettings, group: string): string {
  return topicPrefix + group;
}

/** Leaves out `input` where the settings name none. */
export function present({ inputTopic }: KafkaSettings, topics: readonly Topic[]): Topic[] {
  return topics.filter((topic) => topic !== 'input' || inputTopic);
}
