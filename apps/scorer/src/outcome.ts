import { encodeReject, type Fault, type Reject } from '#messages';
import type { Topic } from '#transport';

/** A message ready to publish. A Buffer loses its class between threads, hence plain bytes. */
export interface Encoded {
  readonly topic: Topic;
  readonly key: string;
  readonly value: Uint8Array;
}

/** What became of one message on the cutouts topic. */
export interface Outcome {
  readonly status: 'scored' | 'empty' | 'rejected' | 'tombstone';
  readonly alert: boolean;
  readonly fault?: Fault;
  readonly messages: Encoded[];
  readonly stageMs: Record<string, number>;
}

/** A key with no value tells a compacted topic to forget that key. It holds nothing to score. */
export const TOMBSTONE: Outcome = { status: 'tombstone', alert: false, messages: [], stageMs: {} };

export function rejected(reject: Reject): Outcome {
  const { rejectId, cause, reason } = reject;
  const messages: Encoded[] = [{ topic: 'rejects', key: rejectId, value: encodeReject(reject) }];
  return { status: 'rejected', alert: false, fault: { cause, reason }, messages, stageMs: {} };
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
