import type { CosfireSettings, FilterTuple, Polarity } from './bank.js';

/** A tuple after its filter has been turned: which blurred map it reads, and at what offset. */
export interface PlacedTuple {
  readonly polarity: Polarity;
  readonly rho: number;
  readonly dx: number;
  readonly dy: number;
}

/** The filter in each of its turns, and then its mirror image in each if the settings ask. */
export function posesOf(
  filter: readonly FilterTuple[],
  { orientations, mirrored }: CosfireSettings,
): PlacedTuple[][] {
  const turns = Array.from({ length: orientations }, (_, turn) => (360 * turn) / orientations);
  return (mirrored ? [1, -1] : [1]).flatMap((hand) =>
    turns.map((turnDegrees) =>
      filter.map(([rho, phiDegrees, , polarity]) => {
        const angle = ((hand * phiDegrees + turnDegrees) * Math.PI) / 180;
        const [dx, dy] = [nearestPixel(rho * Math.cos(angle)), nearestPixel(rho * Math.sin(angle))];
        return { polarity, rho, dx, dy };
      }),
    ),
  );
}

/** Half away from zero, so that a quarter turn of the filter lands on a quarter turn of its pixels. */
function nearestPixel(offset: number): number {
  return (Math.sign(offset) * Math.floor(Math.abs(offset) + 0.5 + 1e-6)) | 0;
}
