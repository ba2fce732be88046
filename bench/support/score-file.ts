import { readFile } from 'node:fs/promises';
import type { Detector } from '#detector';
import { readImage } from '#imaging';
import { MessageDecoder, type Score } from '#messages';
import { encodeResults } from '../../apps/scorer/src/worker/encode-results.js';

const decoder = new MessageDecoder();

/** The record that the archive would receive for this file. */
export async function scoreFile(detector: Detector, file: string): Promise<Score> {
  const bytes = await readFile(file);
  const image = await readImage(bytes);
  const cutout = { id: file, ra: null, dec: null, observedAt: null, image: bytes, metadata: {} };
  const messages = encodeResults({ cutout, image, assessment: detector.assess(image), detector });
  return decoder.score({ value: Buffer.from(messages[messages.length - 1].value) });
}
