import { beamOf } from '../beam.js';
import type { Compass, SkyImage } from '../raster.js';
import { ARCSEC_PER_DEGREE } from '../sky/angles.js';
import { beamCards } from './beam.js';
import { CARD_BYTES, type Cards, paddedToBlocks } from './header.js';
import { swapBytes } from './samples.js';
import { sourceCards } from './source-cards.js';
import { unitText } from './unit.js';

export type { Cards };

export interface FitsOptions extends Pick<
  SkyImage,
  'centre' | 'compass' | 'pixelArcsec' | 'beamArcsec'
> {
  /** Added to the header, replacing cards of the same keyword. */
  readonly cards?: Cards;
}

const MAX_TEXT_LENGTH = 68;

/**
 * A 32-bit float image. What the options omit is taken from the image itself. Without a compass,
 * rows run south to north and columns east to west.
 */
export function writeFits(image: SkyImage, options: FitsOptions = {}): Buffer {
  const { width, height, pixels } = image;
  const header = formatHeader({
    SIMPLE: true,
    BITPIX: -32,
    NAXIS: 2,
    NAXIS1: width,
    NAXIS2: height,
    ...skyCards({ ...image, ...options }),
    BUNIT: unitText(image.unitJyPerBeam),
    ...sourceCards(image),
    ...options.cards,
  });
  const file = Buffer.alloc(header.length + paddedToBlocks(pixels.byteLength));
  file.write(header, 'latin1');
  file.set(new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength), header.length);
  swapBytes(file.subarray(header.length), -32);
  return file;
}

function skyCards(image: SkyImage): Cards {
  const { width, height, centre, compass, pixelArcsec } = image;
  const beam = beamCards(beamOf(image));
  // A projection needs a scale, so without one the position is only a note.
  if (!pixelArcsec) return { RA: centre?.ra, DEC: centre?.dec, ...beam };

  const step = pixelArcsec / ARCSEC_PER_DEGREE;
  const projection = centre && {
    CTYPE1: 'RA---SIN',
    CTYPE2: 'DEC--SIN',
    CRVAL1: centre.ra,
    CRVAL2: centre.dec,
    CRPIX1: (width + 1) / 2,
    CRPIX2: (height + 1) / 2,
    ...(compass && rotationCards(compass)),
    LONPOLE: 180,
    RADESYS: 'ICRS',
  };
  return { ...projection, CDELT1: -step, CDELT2: step, CUNIT1: 'deg', CUNIT2: 'deg', ...beam };
}

function rotationCards({ north, east }: Compass): Cards {
  return { PC1_1: -east[0], PC1_2: -east[1], PC2_1: north[0], PC2_2: north[1] };
}

function formatHeader(cards: Cards): string {
  const lines = Object.entries(cards).flatMap(([keyword, value]) =>
    value === undefined ? [] : [formatCard(keyword, value)],
  );
  const text = [...lines, 'END'].map((line) => line.padEnd(CARD_BYTES)).join('');
  return text.padEnd(paddedToBlocks(text.length));
}

function formatCard(keyword: string, value: string | number | boolean): string {
  if (!/^[A-Z0-9_-]{1,8}$/.test(keyword)) throw new RangeError(`${keyword} is no FITS keyword`);
  const name = keyword.padEnd(8);
  if (typeof value === 'boolean') return `${name}= ${(value ? 'T' : 'F').padStart(20)}`;
  if (typeof value === 'number') return `${name}= ${String(value).toUpperCase().padStart(20)}`;

  const ascii = value.replace(/[^ -~]/g, '?');
  if (keyword === 'COMMENT' || keyword === 'HISTORY') return (name + ascii).slice(0, CARD_BYTES);
  // Cutting to length can split a doubled quote, whose first half would end the string.
  const escaped = ascii
    .replaceAll("'", "''")
    .slice(0, MAX_TEXT_LENGTH)
    .replace(/''|'/g, (quotes) => (quotes.length === 2 ? quotes : ''));
  return `${name}= '${escaped.padEnd(8)}'`;
}
