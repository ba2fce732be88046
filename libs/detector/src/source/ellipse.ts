/** The weighted centre and second moments of emission. */
export interface Ellipse {
  readonly weight: number;
  readonly x: number;
  readonly y: number;
  /** Of the long axis, from the columns towards the rows. */
  readonly angleRadians: number;
  readonly cos: number;
  readonly sin: number;
  /** Standard deviations along the two axes. */
  readonly majorPx: number;
  readonly minorPx: number;
}

/** A pixel's own variance. It keeps a single row of pixels from having no width. */
const PIXEL_VARIANCE = 1 / 12;

/** From the sums of the pixels' values times 1, x, y, x², xy and y². */
export function ellipseFrom(sums: ArrayLike<number>): Ellipse {
  const weight = sums[0];
  const x = sums[1] / weight;
  const y = sums[2] / weight;
  const xx = sums[3] / weight - x * x + PIXEL_VARIANCE;
  const xy = sums[4] / weight - x * y;
  const yy = sums[5] / weight - y * y + PIXEL_VARIANCE;
  const elongation = Math.sqrt(((xx - yy) / 2) ** 2 + xy ** 2);
  const angleRadians = Math.atan2(2 * xy, xx - yy) / 2;
  return {
    weight,
    x,
    y,
    angleRadians,
    cos: Math.cos(angleRadians),
    sin: Math.sin(angleRadians),
    majorPx: Math.sqrt((xx + yy) / 2 + elongation),
    minorPx: Math.sqrt((xx + yy) / 2 - elongation),
  };
}
