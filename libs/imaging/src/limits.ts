import { ImageError } from './image-error.js';

const MAX_SIDE_PX = 4096;

/** The most that is held in memory at once: a cutout, or one compressed tile of a field. */
export const MAX_IMAGE_PIXELS = MAX_SIDE_PX ** 2;

/** The largest cutout file, before or after gzip: the largest image as 32-bit floats, and headers. */
export const MAX_IMAGE_BYTES = 80 * 2 ** 20;

export function checkImageSize(width: number, height: number): void {
  if (width * height <= MAX_IMAGE_PIXELS) return;
  throw new ImageError(
    'too-large',
    `${width}×${height} pixels is over the limit of ${MAX_SIDE_PX}×${MAX_SIDE_PX} for a cutout; cut a field up with --catalogue or --find-sources`,
  );
}
