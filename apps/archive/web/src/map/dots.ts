import { interpolatePlasma } from 'd3-scale-chromatic';
import type { DescriptorSample, Label } from '#history/shapes';

export type MappedSource = Omit<DescriptorSample['items'][number], 'descriptor'>;

export type Place = [x: number, y: number];

export interface Dot {
  source: MappedSource;
  place: Place;
}

export const COLOURINGS = ['rarity', 'label'] as const;
export type Colouring = (typeof COLOURINGS)[number];

const MARGIN_PX = 20;

/** Stretches a layout over a frame. UMAP's axes have no unit, so each is scaled by itself. */
export function fitDots(dots: Dot[], widthPx: number, heightPx: number): Dot[] {
  const [toX, toY] = [widthPx, heightPx].map((sidePx, axis) => {
    const values = dots.map(({ place }) => place[axis]);
    const least = Math.min(...values);
    const range = Math.max(...values) - least || 1;
    return (value: number) => MARGIN_PX + ((value - least) / range) * (sidePx - 2 * MARGIN_PX);
  });
  return dots.map(({ source, place: [x, y] }) => ({ source, place: [toX(x), toY(y)] }));
}

export function nearestDot(dots: Dot[], [x, y]: Place, reachPx: number): Dot | undefined {
  let nearest: Dot | undefined;
  let nearestPx = reachPx;
  for (const dot of dots) {
    const distancePx = Math.hypot(dot.place[0] - x, dot.place[1] - y);
    if (distancePx <= nearestPx) [nearest, nearestPx] = [dot, distancePx];
  }
  return nearest;
}

/** The colours run by powers of ten in the odds, up to 1 in 1,000. */
const RAREST_DECADES = 3;

const rarityShare = (rarity: number): number =>
  Math.min(1, -Math.log10(1 - rarity) / RAREST_DECADES);

/** Plasma's darkest end would vanish on the map's dark ground. */
const rarityColour = (rarity: number): string =>
  interpolatePlasma(0.25 + 0.75 * rarityShare(rarity));

const PLAIN = '#566078';
const LABEL_COLOURS: Record<Label, string> = {
  interesting: '#5ed6a0',
  ordinary: '#7fb0ff',
  artefact: '#ff8c9c',
};

export const LEGENDS: Record<Colouring, [text: string, colour: string][]> = {
  rarity: [
    ...[0.5, 0.9, 0.99, 0.999].map((rarity): [string, string] => [
      `${rarity}`,
      rarityColour(rarity),
    ]),
    ['flagged', PLAIN],
  ],
  label: [...Object.entries(LABEL_COLOURS), ['not reviewed', PLAIN]],
};

/** `weight` runs from 0 to 1. Heavier dots are larger, and lie on top. */
export function lookOf(
  { rarity, flags, label }: MappedSource,
  colouring: Colouring,
): { colour: string; weight: number } {
  if (colouring === 'label') {
    return label ? { colour: LABEL_COLOURS[label], weight: 1 } : { colour: PLAIN, weight: 0 };
  }
  return flags.length > 0
    ? { colour: PLAIN, weight: 0 }
    : { colour: rarityColour(rarity), weight: rarityShare(rarity) };
}
