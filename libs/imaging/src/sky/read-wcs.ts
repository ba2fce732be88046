import type { Header } from '../fits/header.js';
import { ImageError } from '../image-error.js';
import { ARCSEC_PER_DEGREE, isPlausibleWidth } from './angles.js';
import { readDistortion } from './distortion.js';
import { equatorialFrame, type Frame, GALACTIC, refuse } from './frames.js';
import type { Point } from './projections.js';
import { readProjection } from './read-projection.js';
import { type AxisNumbers, degreesPerAxisUnit, readScale } from './read-scale.js';
import { localScale, pixelDegrees, type ScaleMatrix, type Wcs } from './wcs.js';

export interface SkyMapping {
  readonly wcs?: Wcs;
  /** Why there is no `wcs`. */
  readonly wcsProblem?: string;
  readonly pixelArcsec?: number;
}

const LONGITUDE = /^(RA(-|$)|.LON)/;
const LATITUDE = /^(DEC(-|$)|.LAT)/;
/** The projections of single pointings, over which the pixel size hardly changes. */
export const NARROW = /^(SIN|TAN|NCP)/;

const axisType = (header: Header, axis: number): string =>
  header.text(`CTYPE${axis}`)?.toUpperCase() ?? '';

/** The longitude and latitude axes in the order stored, counted from zero. */
export function findSkyAxes(header: Header, axisCount: number): [number, number] | undefined {
  const types: string[] = [];
  for (let axis = 1; axis <= axisCount; axis++) types.push(axisType(header, axis));
  const found = [LONGITUDE, LATITUDE].map((kind) => types.findIndex((type) => kind.test(type)));
  return found.includes(-1) ? undefined : [Math.min(...found), Math.max(...found)];
}

/** A fault in the coordinates never stops the pixels from being read. */
export function readWcs(header: Header, imageAxes: [number, number]): SkyMapping {
  const pixel = [imageAxes[0] + 1, imageAxes[1] + 1] as const;
  const isSwapped = LATITUDE.test(axisType(header, pixel[0]));
  const axes: AxisNumbers = { pixel, world: isSwapped ? [pixel[1], pixel[0]] : pixel };
  const [longitude, latitude] = axes.world.map((axis) => axisType(header, axis));
  const isSky = LONGITUDE.test(longitude) && LATITUDE.test(latitude);
  const noSky = 'the header names no sky axes (CTYPE)';
  if (!isSky && (longitude !== '' || !header.text('CUNIT1'))) return { wcsProblem: noSky };

  let pixelArcsec: number | undefined;
  try {
    const scale = readScale(header, axes);
    pixelArcsec = pixelDegrees(scale) * ARCSEC_PER_DEGREE;
    if (!isSky) return { pixelArcsec, wcsProblem: noSky };
    const wcs = buildWcs(header, axes, scale);
    // The other projections serve maps so wide that CDELT does not hold all over them.
    const local = NARROW.test(wcs.projectionName)
      ? undefined
      : localScale(wcs, middlePixel(header, pixel));
    const degrees = pixelDegrees(local ?? scale);
    return {
      pixelArcsec: isPlausibleWidth(degrees) ? degrees * ARCSEC_PER_DEGREE : pixelArcsec,
      wcs,
    };
  } catch (error) {
    if (!(error instanceof ImageError)) throw error;
    return { pixelArcsec, wcsProblem: error.message };
  }
}

function buildWcs(header: Header, { world, pixel }: AxisNumbers, scale: ScaleMatrix): Wcs {
  const required = (keyword: string): number =>
    header.number(keyword) ?? refuse(`the header has no ${keyword}`);
  const [ra, dec] = world.map((i) => required(`CRVAL${i}`) * degreesPerAxisUnit(header, i));
  if (Math.abs(ra) > 720) refuse(`CRVAL${world[0]} = ${ra} is not a longitude`);
  if (Math.abs(dec) > 90) refuse(`CRVAL${world[1]} = ${dec} is not a latitude`);

  const [projectionName, other] = world.map((axis) => axisType(header, axis).slice(5));
  if (projectionName !== other) refuse('the two sky axes name different projections');
  const referencePixel = [
    required(`CRPIX${pixel[0]}`) - 1,
    required(`CRPIX${pixel[1]}`) - 1,
  ] as const;
  const middle = middlePixel(header, pixel);
  const middleDegrees =
    scale[0][0] * (middle[0] - referencePixel[0]) + scale[0][1] * (middle[1] - referencePixel[1]);
  const { projection, axes } = readProjection(projectionName, {
    header,
    world,
    reference: { ra, dec },
    middleDegrees,
  });
  return {
    projectionName,
    projection,
    axes,
    frame: readFrame(header, axisType(header, world[0])),
    referencePixel,
    distortion: readDistortion(header),
    scale,
  };
}

function middlePixel(header: Header, [columns, rows]: AxisNumbers['pixel']): Point {
  const middle = (axis: number): number =>
    ((header.number(`ZNAXIS${axis}`) ?? header.number(`NAXIS${axis}`) ?? 1) - 1) / 2;
  return [middle(columns), middle(rows)];
}

function readFrame(header: Header, longitudeType: string): Frame {
  if (longitudeType.startsWith('GLON')) return GALACTIC;
  if (!longitudeType.startsWith('RA')) {
    refuse(`${longitudeType.slice(0, 4)} coordinates are not supported, only RA and GLON`);
  }
  return equatorialFrame(
    header.text('RADESYS') ?? header.text('RADECSYS'),
    header.text('EQUINOX') ?? header.text('EPOCH'),
  );
}
