import { type ByteSource, memorySource } from './byte-source.js';
import { inheritedCards } from './field/cutout-cards.js';
import { openFits } from './fits/open-fits.js';
import { formatOf, unknownFormatError } from './format.js';
import { gunzip } from './gunzip.js';
import { checkImageSize, MAX_IMAGE_BYTES } from './limits.js';
import { openPicture } from './picture.js';
import type { SkyImage } from './raster.js';
import { wholeOf } from './region.js';
import {
  type ImageChoice,
  type ImageHints,
  readRaster,
  skyOf,
  type StoredImage,
} from './stored-image.js';

/** Reads FITS, PNG or JPEG, gzipped or not, telling them apart by their bytes. Throws ImageError. */
export async function readImage(
  bytes: Uint8Array,
  options: ImageChoice & ImageHints = {},
): Promise<SkyImage> {
  const image = await openImage(inflated(memorySource(bytes)), options);
  checkImageSize(image.width, image.height);
  const cards = image.fits && inheritedCards(image);
  return Object.assign(skyOf(image, options), readRaster(image, wholeOf(image)), { cards });
}

function inflated(source: ByteSource): ByteSource {
  if (formatOf(source) !== 'gzip') return source;
  return memorySource(gunzip(source.read(0, source.size), MAX_IMAGE_BYTES));
}

export async function openImage(source: ByteSource, choice: ImageChoice): Promise<StoredImage> {
  const format = formatOf(source);
  if (format === 'fits') return openFits(source, choice);
  if (format === 'png' || format === 'jpeg') return openPicture(source, format);
  throw unknownFormatError(source);
}
