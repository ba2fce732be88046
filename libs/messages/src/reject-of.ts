import { createHash } from 'node:crypto';
import { observationId } from './observation-id.js';
import type { Cutout, KeyedBytes, Reject } from './records.js';

export type Fault = Pick<Reject, 'cause' | 'reason'>;

/** The reject of a message. Its id comes from the content, so a second delivery repeats it. */
export function rejectOf(
  message: KeyedBytes & Reject['origin'],
  fault: Fault,
  cutout?: Cutout,
): Reject {
  const { topic, partition, offset, key = null, value, unreadable } = message;
  // An unreadable batch has no content to go by, only its place.
  const content = unreadable ? Buffer.from(`${partition}/${offset}`) : value;
  const digest = createHash('sha256')
    .update(key ?? '')
    .digest('hex');
  return {
    rejectId: cutout
      ? observationId(cutout.id, cutout.image)
      : observationId(`${topic}/${digest}`, content ?? Buffer.alloc(0)),
    id: cutout?.id ?? null,
    ...fault,
    origin: { topic, partition, offset },
    rejectedAt: new Date(),
    key,
    payload: value,
  };
}
