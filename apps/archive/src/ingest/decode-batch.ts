import {
  type Alert,
  MessageDecoder,
  MessageError,
  type Reject,
  rejectOf,
  type Score,
} from '#messages';
import type { Received } from '#transport';

export interface Batch {
  readonly scores: Score[];
  readonly alerts: Alert[];
  readonly rejects: Reject[];
}

const decoder = new MessageDecoder();

/** Anyone may write to a topic, so a message that cannot be read is kept as a reject. */
export async function decodeBatch(messages: Received[]): Promise<Batch> {
  const batch: Batch = { scores: [], alerts: [], rejects: [] };
  for (const message of messages) {
    try {
      if (message.topic === 'scores') batch.scores.push(await decoder.score(message));
      else if (message.topic === 'alerts') batch.alerts.push(await decoder.alert(message));
      else batch.rejects.push(await decoder.reject(message));
    } catch (error) {
      if (!(error instanceof MessageError)) throw error;
      batch.rejects.push(rejectOf(message, { cause: error.kind, reason: error.message }));
    }
  }
  return batch;
}
