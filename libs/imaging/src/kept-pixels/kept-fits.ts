import { type Cards, writeFits } from '../fits/write-fits.js';
import type { KeptImage } from './packed-pixels.js';

/** Kept pixels as a FITS file, with the coordinates, unit and beam of the image that was sent. */
export function keptFits(image: KeptImage, moreCards: Cards = {}): Buffer {
  const { width, height, pixels, cards = {}, step, binning } = image;
  const rounded = `Cropped by oddlobe, and rounded to steps of ${step.toPrecision(3)}`;
  // Cards made from the centre and compass would clash with the header's own coordinates.
  const { beamArcsec } = image;
  return writeFits(cards.CTYPE1 === undefined ? image : { width, height, pixels, beamArcsec }, {
    cards: {
      'DATE-OBS': image.observedAt?.toISOString().slice(0, -1),
      ...cards,
      NOISE: image.noise,
      ...moreCards,
      COMMENT: binning === 1 ? rounded : `${rounded}; binned by ${binning}`,
    },
  });
}
