import { checkCutout } from './check-cutout.js';
import { checkSize, MAX_MESSAGE_BYTES } from './limits.js';
import { recordWriter } from './record-writer.js';
import type { Alert, Cutout, Heartbeat, Reject, Score, WireScore } from './records.js';

const writeCutout = recordWriter<Cutout>('cutout');
const writeScore = recordWriter<WireScore>('score');

/** Throws a MessageError for a cutout that a scorer would reject for its fields or its size. */
export function encodeCutout(cutout: Cutout): Buffer {
  return checkSize(writeCutout(checkCutout(cutout)), MAX_MESSAGE_BYTES);
}

export function encodeScore(score: Score): Buffer {
  return writeScore({ ...score, descriptor: score.descriptor && Array.from(score.descriptor) });
}

export const encodeAlert = recordWriter<Alert>('alert');
export const encodeReject = recordWriter<Reject>('reject');
export const encodeHeartbeat = recordWriter<Heartbeat>('heartbeat');
