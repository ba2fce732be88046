import { createHash } from 'node:crypto';

/** Names one image of one source. Scores, alerts and stored rows are all keyed by it. */
export function observationId(id: string, image: Uint8Array): string {
  // The length keeps the end of an id from passing for the start of an image.
  const hash = createHash('sha256')
    .update(`${Buffer.byteLength(id)}:${id}`)
    .update(image);
  return hash.digest('hex').slice(0, 32);
}
