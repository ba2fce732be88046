import type { Header } from '../fits/header.js';
import { ImageError } from '../image-error.js';
import { ARCSEC_PER_DEGREE, isPlausibleWidth } from './angles.js';
import type { Point } from './projections.js';
import { RADIANS_PER_DEGREE } from './vector.js';
import { pixelDegrees, type ScaleMatrix } from './wcs.js';

/** FITS axis numbers, which count from one. */
export interface AxisNumbers {
  /** Longitude, then latitude. */
  readonly world: readonly [number, number];
  /** Columns, then rows. */
  readonly pixel: readonly [number, number];
}

const UNITS: [RegExp, number][] = [
  [/^deg(ree)?s?$/i, 1],
  [/^arcmin(ute)?s?$/i, 1 / 60],
  [/^arcsec(ond)?s?$/i, 1 / ARCSEC_PER_DEGREE],
  [/^mas$/i, 0.001 / ARCSEC_PER_DEGREE],
  [/^rad(ian)?s?$/i, 1 / RADIANS_PER_DEGREE],
];

export const degreesPerUnit = (unit: string): number | undefined =>
  UNITS.find(([pattern]) => pattern.test(unit))?.[1];

export function degreesPerAxisUnit(header: Header, axis: number): number {
  const unit = header.text(`CUNIT${axis}`) ?? 'deg';
  const degrees = degreesPerUnit(unit);
  if (degrees) return degrees;
  throw new ImageError('unsupported', `CUNIT${axis} = ${JSON.stringify(unit)} is not an angle`);
}

/** PC wins over CD, and CD over CROTA, as in WCSLIB. */
export function readScale(header: Header, axes: AxisNumbers): ScaleMatrix {
  const element = chooseConvention(header, axes);
  const row = (i: number): Point => {
    const degrees = degreesPerAxisUnit(header, i);
    return [element(i, axes.pixel[0]) * degrees, element(i, axes.pixel[1]) * degrees];
  };
  const scale = [row(axes.world[0]), row(axes.world[1])] as const;
  if (isPlausibleWidth(pixelDegrees(scale))) return scale;
  throw new ImageError('corrupt', 'the header gives no pixel size (CDELT or CD)');
}

type Element = (worldAxis: number, pixelAxis: number) => number;

function chooseConvention(header: Header, { world, pixel }: AxisNumbers): Element {
  const card = (name: string, i: number, j: number): number | undefined =>
    header.number(`${name}${i}_${j}`) ??
    header.number(`${name}0${i}_0${j}`) ??
    header.number(`${name}00${i}00${j}`);
  const has = (name: string): boolean =>
    header.hasAny(name) && world.some((i) => pixel.some((j) => card(name, i, j) !== undefined));
  const step = (axis: number): number | undefined => header.number(`CDELT${axis}`);

  if (has('PC')) return (i, j) => (step(i) ?? 1) * (card('PC', i, j) ?? (i === j ? 1 : 0));
  if (has('CD')) return (i, j) => card('CD', i, j) ?? 0;

  const angle = (header.number(`CROTA${world[1]}`) ?? 0) * RADIANS_PER_DEGREE;
  return (i, j) =>
    (step(j) ?? 0) * (i === j ? Math.cos(angle) : (i === world[0] ? -1 : 1) * Math.sin(angle));
}
