import { createHash } from 'node:crypto';
import { recordWriter } from './record-writer.js';
import type { ModelMessage } from './records.js';

/** Well under a broker's default limit of 1 MB. */
const PART_BYTES = 512 * 1024;
const ACTIVE_KEY = 'active';

export interface ModelFile {
  id: string;
  bytes: Buffer;
}

interface TopicMessage {
  topic: 'models';
  key: Buffer;
  value: Buffer | null;
}

const write = recordWriter<ModelMessage>('model');

export const sha256Of = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

export const partKey = (sha256: string, index: number): string => `${sha256}/${index}`;

/**
 * The messages that make a model active, to be published in order: its parts, the message that
 * activates it, and tombstones for the other `publishedKeys` (see `ModelAssembler.partKeys`).
 * Wherever publishing stops, the topic holds one whole active model: the old one or the new.
 */
export function modelMessages(
  { id, bytes }: ModelFile,
  publishedKeys: readonly string[] = [],
): TopicMessage[] {
  const whole = { id, sha256: sha256Of(bytes), partCount: Math.ceil(bytes.length / PART_BYTES) };
  const values = new Map<string, Buffer | null>();
  for (let index = 0; index < whole.partCount; index++) {
    const part = { index, bytes: bytes.subarray(index * PART_BYTES, (index + 1) * PART_BYTES) };
    values.set(partKey(whole.sha256, index), write({ ...whole, part }));
  }
  values.set(ACTIVE_KEY, write({ ...whole, part: null }));
  for (const key of publishedKeys) if (!values.has(key)) values.set(key, null);
  return [...values].map(([key, value]) => ({ topic: 'models', key: Buffer.from(key), value }));
}
