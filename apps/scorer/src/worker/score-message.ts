import { type Detector, stopwatch } from '#detector';
import { ImageError, readImage } from '#imaging';
import { type Cutout, type MessageDecoder, MessageError, rejectOf } from '#messages';
import type { Received } from '#transport';
import { type Outcome, rejected } from '../outcome.js';
import { encodeResults } from './encode-results.js';

/** Decodes, reads, assesses and encodes one cutout. A fault of the message becomes a reject. */
export async function scoreMessage(
  message: Received,
  decoder: MessageDecoder,
  detector: Detector,
): Promise<Outcome> {
  let cutout: Cutout | undefined;
  try {
    const lap = stopwatch();
    cutout = await decoder.cutout(message);
    const decode = lap();
    const image = await readImage(cutout.image);
    const read = lap();
    const assessment = detector.assess(image);
    lap();
    const messages = encodeResults({ cutout, image, assessment, detector });
    const stageMs = { decode, read, ...assessment.stageMs, encode: lap() };
    const alert = assessment.status === 'scored' && assessment.alert;
    return { status: assessment.status, alert, messages, stageMs };
  } catch (error) {
    if (!(error instanceof MessageError || error instanceof ImageError)) throw error;
    return rejected(rejectOf(message, { cause: error.kind, reason: error.message }, cutout));
  }
}
