import { MAX_MESSAGE_BYTES, MAX_WRAPPER_BYTES } from '#messages';
import type { Topic } from './transport.js';

/** Room for a sender's key and headers beside the largest cutout. */
const KEY_BYTES = 512 * 1024;

/** The most bytes that a message can need, where no cluster sets a smaller limit. */
export const ownLimitBytes = (topic: Topic): number =>
  topic === 'cutouts' ? MAX_MESSAGE_BYTES + KEY_BYTES : MAX_WRAPPER_BYTES;
