import type { ByteSource } from '../byte-source.js';
import { ImageError } from '../image-error.js';
import { type Hdu, readHdus } from './hdu.js';
import { imageAxisLengths } from './layout.js';

/** The HDU with the given number or EXTNAME, or else the first that holds an image. */
export function findImageHdu(source: ByteSource, wanted: number | string | undefined): Hdu {
  const passedOver = new Set<string>();
  let lastIndex = 0;
  for (const hdu of readHdus(source)) {
    lastIndex = hdu.index;
    if (wanted !== undefined && !isCalled(hdu, wanted)) continue;
    const content = otherContent(hdu);
    if (content === undefined) return hdu;
    if (wanted !== undefined) {
      throw new ImageError('not-an-image', `HDU ${wanted} holds ${content}, not an image`);
    }
    passedOver.add(content);
  }
  if (wanted !== undefined) {
    throw new ImageError(
      'not-an-image',
      `there is no HDU ${wanted}; HDUs run from 0 to ${lastIndex}`,
    );
  }
  if (passedOver.size > 1) passedOver.delete(NO_DATA);
  const contents = [...passedOver].join(' and ');
  throw new ImageError('not-an-image', `the FITS file holds ${contents}, not an image`);
}

const NO_DATA = 'a header with no data';

function isCalled({ index, header }: Hdu, wanted: number | string): boolean {
  if (typeof wanted === 'number') return index === wanted;
  return header.text('EXTNAME')?.toUpperCase() === wanted.toUpperCase();
}

function otherContent(hdu: Hdu): string | undefined {
  if (hdu.kind === 'table') return 'a table';
  if (hdu.kind === 'random groups') return 'random groups (visibilities)';
  if (hdu.kind === 'unknown extension') return 'an extension of unknown type';
  const axes = imageAxisLengths(hdu);
  if (axes.length === 0 || axes.includes(0)) return NO_DATA;
  return axes.length === 1 ? 'a one-dimensional array' : undefined;
}
