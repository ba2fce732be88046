import type { Detector } from '#detector';
import { readImage } from '#imaging';
import { MessageDecoder, type Score } from '#messages';
import { encodeResults } from '../../apps/scorer/src/worker/encode-results.js';

const decoder = new MessageDecoder();

/** The record that the archive would receive for this image. */
export async function scoreOf(detector: Detector, id: string, bytes: Buffer): Promise<Score> {
  const image = await readImage(bytes);
  const cutout = { id, ra: null, dec: null, observedAt: null, image: bytes, metadata: {} };
  const messages = encodeResults({ cutout, image, assessment: detector.assess(image), detector });
  return decoder.score({ value: Buffer.from(messages[messages.length - 1].value) });
}
