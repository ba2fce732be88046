import type { PixelPosition } from '#imaging';
import { type Emission, rangeOf } from './emission.js';

/** The corners of the convex outline, in order around it. Only a row's two ends can be corners. */
export function hullOf({ x, y }: Pick<Emission, 'x' | 'y'>): PixelPosition[] {
  const rows = rangeOf(y)[1] + 1;
  const [lefts, rights] = [new Int32Array(rows).fill(-1), new Int32Array(rows).fill(-1)];
  for (let i = 0; i < x.length; i++) {
    if (lefts[y[i]] < 0 || x[i] < lefts[y[i]]) lefts[y[i]] = x[i];
    if (x[i] > rights[y[i]]) rights[y[i]] = x[i];
  }
  return [...convexSide(rights, 1), ...convexSide(lefts, -1).reverse()];
}

function convexSide(columnByRow: Int32Array, outwards: number): PixelPosition[] {
  const side: PixelPosition[] = [];
  columnByRow.forEach((x, y) => {
    if (x < 0) return;
    while (side.length >= 2) {
      const a = side[side.length - 2];
      const b = side[side.length - 1];
      if (outwards * ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) > 0) break;
      side.pop();
    }
    side.push([x, y]);
  });
  return side;
}
