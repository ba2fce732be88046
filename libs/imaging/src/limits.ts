import { ImageError } from './image-error.js';

const MAX_SIDE_PX = 4096;

/** The largest image that is held in memory whole. A field is read in parts. */
export const MAX_IMAGE_PIXELS = MAX_SIDE_PX ** 2;

/** The largest cutout file, before or after gzip: the largest image as 32-bit floats, and headers. */
export const MAX_IMAGE_BYTES = 80 * 2 ** 20;

const FIELD_HINT = 'for a cutout; cut up a FITS field with --catalogue or --find-sources';

export function checkImageSize(width: number, height: number): void {
  if (width * height <= MAX_IMAGE_PIXELS) return;
  const limit = `${MAX_SIDE_PX}×${MAX_SIDE_PX} ${FIELD_HINT}`;
  throw new ImageError('too-large', `${width}×${height} pixels is over the limit of ${limit}`);
}

export const tooManyBytes = (bytes: number): ImageError =>
  new ImageError(
    'too-large',
    `${bytes} bytes is over the limit of ${MAX_IMAGE_BYTES} ${FIELD_HINT}`,
  );
