import type { Cards } from '../fits/header.js';
import { writeFits } from '../fits/write-fits.js';
import type { KeptImage } from './packed-pixels.js';

/** Kept pixels as a FITS file, with the coordinates, unit and beam of the image that was sent. */
export function keptFits(image: KeptImage, moreCards: Cards = {}): Buffer {
  const { cards = {}, step, binning } = image;
  const rounded = `Cropped by oddlobe, rounded to steps of ${step.toPrecision(3)}`;
  const given = Object.entries({ ...cards, ...moreCards });
  // Cards made from the centre and the scale would clash with the header's own coordinates.
  const unplaced = { ...image, centre: undefined, pixelArcsec: undefined };
  return writeFits(cards.CTYPE1 === undefined ? image : unplaced, {
    cards: {
      'DATE-OBS': image.observedAt?.toISOString().slice(0, -1),
      ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
      COMMENT: binning === 1 ? rounded : `${rounded}, binned by ${binning}`,
    },
  });
}
