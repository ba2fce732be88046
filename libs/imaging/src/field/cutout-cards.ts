import { beamCards } from '../fits/beam.js';
import type { Cards } from '../fits/header.js';
import type { Region } from '../region.js';
import type { StoredImage } from '../stored-image.js';

const OF_ONE_AXIS = /^(CTYPE|CRVAL|CRPIX|CDELT|CROTA|CUNIT|CPDIS|CQDIS|D2IMDIS|PV)(\d)(_\d+)?$/;
const OF_TWO_AXES = /^(PC|CD)0*(\d)_?0*(\d)$/;
const OF_THE_SKY = /^(L..POLE|RADEC?SYS|EQUINOX|EPOCH|PROJP\d|AMDX1|[AB]P?_(ORDER|\d_\d))$/;
const OF_THE_DATA = /^(BUNIT|BTYPE|TELESCOP|INSTRUME|OBSERVER|OBJECT|SURVEY|RESTFRE?Q)$/;

/** The header cards that a field hands down to every cutout, with its image axes renumbered 1 and 2. */
export function inheritedCards({ fits, beam, observedAt }: StoredImage): Cards {
  const cards: Cards = {};
  for (const keyword of fits?.header.keywords() ?? []) {
    const renamed = fits && rename(keyword, fits.imageAxes);
    if (renamed) cards[renamed] ??= fits.header.value(keyword);
  }
  cards['DATE-OBS'] = observedAt?.toISOString().slice(0, -1);
  return Object.assign(cards, beamCards(beam));
}

function rename(keyword: string, imageAxes: readonly number[]): string | undefined {
  const renumber = (axis: string): number => imageAxes.indexOf(Number(axis) - 1) + 1;
  const one = OF_ONE_AXIS.exec(keyword);
  if (one) return renumber(one[2]) ? `${one[1]}${renumber(one[2])}${one[3] ?? ''}` : undefined;
  const two = OF_TWO_AXES.exec(keyword);
  if (two) {
    const [i, j] = [renumber(two[2]), renumber(two[3])];
    return i && j ? `${two[1]}${i}_${j}` : undefined;
  }
  return OF_THE_SKY.test(keyword) || OF_THE_DATA.test(keyword) ? keyword : undefined;
}

/** Moving the reference pixel is all that a cutout needs, in any projection. */
export function shiftedCards(cards: Cards, { left, top }: Region): Cards {
  const shift = (value: Cards[string], by: number): Cards[string] =>
    value === undefined || Number.isNaN(Number(value)) ? value : Number(value) - by;
  return { ...cards, CRPIX1: shift(cards.CRPIX1, left), CRPIX2: shift(cards.CRPIX2, top) };
}
