import type { PixelPosition } from '#imaging';
import type { Emission } from './emission.js';

/** The corners of the convex outline, in order around it. Only a row's two ends can be corners. */
export function hullOf({ x, y }: Pick<Emission, 'x' | 'y'>): PixelPosition[] {
  const [lefts, rights]: number[][] = [[], []];
  for (let i = 0; i < x.length; i++) {
    if (!(lefts[y[i]] <= x[i])) lefts[y[i]] = x[i];
    if (!(rights[y[i]] >= x[i])) rights[y[i]] = x[i];
  }
  return [...convexSide(rights, 1), ...convexSide(lefts, -1).reverse()];
}

function convexSide(columnByRow: number[], outwards: number): PixelPosition[] {
  const side: PixelPosition[] = [];
  columnByRow.forEach((x, y) => {
    while (side.length >= 2) {
      const [a, b] = [side[side.length - 2], side[side.length - 1]];
      if (outwards * ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) > 0) break;
      side.pop();
    }
    side.push([x, y]);
  });
  return side;
}
