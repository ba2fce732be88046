import type { Raster } from '#imaging';

/** The pixels that belong to a source, which are few: lists of equal length. */
export interface Emission {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly values: readonly number[];
}

/** The weighted centre and second moments of emission. */
export interface Ellipse {
  readonly weight: number;
  readonly x: number;
  readonly y: number;
  /** Of the long axis, from the columns towards the rows. */
  readonly angleRadians: number;
  /** Standard deviations along the two axes. */
  readonly majorPx: number;
  readonly minorPx: number;
}

/** A pixel's own variance. It keeps a single row of pixels from having no width. */
const PIXEL_VARIANCE = 1 / 12;

/** The pixels at these positions, each by how far it is above `level`. */
export function emissionAt(raster: Raster, positions: Iterable<number>, level = 0): Emission {
  const { width, pixels } = raster;
  const emission = { x: [] as number[], y: [] as number[], values: [] as number[] };
  for (const at of positions) {
    emission.x.push(at % width);
    emission.y.push(Math.floor(at / width));
    emission.values.push(pixels[at] - level);
  }
  return emission;
}

export function emissionOf(cleaned: Raster): Emission {
  const { width, height, pixels } = cleaned;
  const emission = { x: [] as number[], y: [] as number[], values: [] as number[] };
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (!(pixels[at] > 0)) continue;
      emission.x.push(x);
      emission.y.push(y);
      emission.values.push(pixels[at]);
    }
  }
  return emission;
}

export function joined(emissions: readonly Emission[]): Emission {
  const all = (list: keyof Emission): number[] =>
    ([] as number[]).concat(...emissions.map((one) => one[list]));
  return emissions.length === 1
    ? emissions[0]
    : { x: all('x'), y: all('y'), values: all('values') };
}

/** The lowest and the highest of the values. */
export function rangeOf(values: ArrayLike<number>): [least: number, most: number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

export function raisedTo(emission: Emission, power: number): Emission {
  const values = emission.values.slice();
  for (let i = 0; i < values.length; i++)
    values[i] = power === 0.5 ? Math.sqrt(values[i]) : Math.exp(power * Math.log(values[i]));
  return { x: emission.x, y: emission.y, values };
}

export function ellipseOf({ x, y, values }: Emission): Ellipse {
  // Declared one by one: destructured, they would be boxed on every turn of the loop.
  let weight = 0;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumXY = 0;
  let sumYY = 0;
  for (let i = 0; i < values.length; i++) {
    weight += values[i];
    sumX += values[i] * x[i];
    sumY += values[i] * y[i];
    sumXX += values[i] * x[i] * x[i];
    sumXY += values[i] * x[i] * y[i];
    sumYY += values[i] * y[i] * y[i];
  }
  const centre = { x: sumX / weight, y: sumY / weight };
  const xx = sumXX / weight - centre.x * centre.x + PIXEL_VARIANCE;
  const yy = sumYY / weight - centre.y * centre.y + PIXEL_VARIANCE;
  const xy = sumXY / weight - centre.x * centre.y;
  const elongation = Math.hypot((xx - yy) / 2, xy);
  return {
    weight,
    ...centre,
    angleRadians: Math.atan2(2 * xy, xx - yy) / 2,
    majorPx: Math.sqrt((xx + yy) / 2 + elongation),
    minorPx: Math.sqrt((xx + yy) / 2 - elongation),
  };
}

/** The same emission with the ellipse's centre as origin and its long axis as the x axis. */
export function alignedWith({ x, y, values }: Emission, ellipse: Ellipse): Emission {
  const [cos, sin] = [Math.cos(ellipse.angleRadians), Math.sin(ellipse.angleRadians)];
  const [along, across] = [values.slice(), values.slice()];
  for (let i = 0; i < values.length; i++) {
    along[i] = (x[i] - ellipse.x) * cos + (y[i] - ellipse.y) * sin;
    across[i] = (y[i] - ellipse.y) * cos - (x[i] - ellipse.x) * sin;
  }
  return { x: along, y: across, values };
}

/** Bilinear, and 0 outside the frame. */
export function valueAt({ width, height, pixels }: Raster, x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  if (column < 0 || row < 0 || column >= width - 1 || row >= height - 1) return 0;
  const at = row * width + column;
  const upper = pixels[at] + (x - column) * (pixels[at + 1] - pixels[at]);
  const lower = pixels[at + width] + (x - column) * (pixels[at + width + 1] - pixels[at + width]);
  return upper + (y - row) * (lower - upper);
}

/** Of the bounding box. */
export function longestSide({ x, y }: Emission): number {
  return Math.max(...[x, y].map(rangeOf).map(([least, most]) => most - least));
}
