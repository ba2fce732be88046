import { readImage } from '#imaging';
import { MAX_MESSAGE_BYTES } from '#messages';
import { RefusedError } from '../client/errors.js';

const SOUND_RUN = 32;
const FITS_BLOCK_BYTES = 2880;

/**
 * Finds bad files at the sender, who can mend them. Reading every image would cost a third as much
 * as scoring it, so after a run of sound ones only those that look cut short or foreign are read.
 */
export class ImageCheck {
  private soundInARow = 0;

  /** Throws an ImageError or a RefusedError. */
  async check(image: Buffer): Promise<void> {
    if (image.length > MAX_MESSAGE_BYTES) {
      throw new RefusedError(
        `${image.length} bytes is over the limit of ${MAX_MESSAGE_BYTES}; cut a field with --catalogue or --find-sources`,
      );
    }
    if (this.soundInARow >= SOUND_RUN && looksWhole(image)) return;
    try {
      await readImage(image);
      this.soundInARow++;
    } catch (error) {
      this.soundInARow = 0;
      throw error;
    }
  }
}

function looksWhole(image: Buffer): boolean {
  const start = image.toString('latin1', 0, 8);
  const end = image.toString('latin1', image.length - 8);
  if (start.startsWith('\x89PNG')) return end.startsWith('IEND');
  if (start.startsWith('\xff\xd8')) return end.endsWith('\xff\xd9');
  if (start.startsWith('SIMPLE')) return isFitsLength(image.length);
  // Gzip ends with the length of what it holds.
  const isGzip = start.startsWith('\x1f\x8b') && image.length > start.length;
  return isGzip && isFitsLength(image.readUInt32LE(image.length - 4));
}

function isFitsLength(bytes: number): boolean {
  return bytes > FITS_BLOCK_BYTES && bytes % FITS_BLOCK_BYTES === 0;
}
