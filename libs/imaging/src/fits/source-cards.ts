import type { PixelPosition, SkyImage } from '../raster.js';
import { type Cards, type Header, parseFitsNumber } from './header.js';

/** What a field knows about a source, and hands down in its cutout's header. */
export type SourceHints = Pick<SkyImage, 'noise' | 'target' | 'earlierTargets'>;

/** ROW1X to ROW9999X fill a keyword's eight characters. */
const MAX_EARLIER_TARGETS = 9999;

/** Pixels in cards count from one, as CRPIX does. */
export function sourceCards({ noise, target, earlierTargets = [] }: SourceHints): Cards {
  const cards: Cards = { LOCALRMS: noise };
  const add = (name: string, [column, row]: PixelPosition): void => {
    cards[`${name}X`] = column + 1;
    cards[`${name}Y`] = row + 1;
  };
  if (target) add('SOURCE', target);
  earlierTargets.slice(0, MAX_EARLIER_TARGETS).forEach((pixel, i) => add(`ROW${i + 1}`, pixel));
  return cards;
}

export function readSourceCards(header: Header): SourceHints {
  const number = (keyword: string): number => parseFitsNumber(header.text(keyword) ?? '');
  const pixel = (name: string): PixelPosition | undefined => {
    const [column, row] = [number(`${name}X`) - 1, number(`${name}Y`) - 1];
    return Number.isFinite(column + row) ? [column, row] : undefined;
  };
  const earlier: PixelPosition[] = [];
  for (let next; (next = pixel(`ROW${earlier.length + 1}`));) earlier.push(next);
  const noise = number('LOCALRMS');
  return {
    noise: noise > 0 && Number.isFinite(noise) ? noise : undefined,
    target: pixel('SOURCE'),
    earlierTargets: earlier.length > 0 ? earlier : undefined,
  };
}
