import { type Header, parseFitsNumber } from '../fits/header.js';
import { ImageError } from '../image-error.js';
import { ARCSEC_PER_DEGREE } from './angles.js';
import { readDistortion } from './distortion.js';
import { FK4_B1950, fk5, type Frame, GALACTIC, ICRS } from './frames.js';
import { gnomonic, orthographic, type Projection } from './projections.js';
import { type AxisNumbers, degreesPerAxisUnit, readScale } from './read-scale.js';
import { localAxes, RADIANS_PER_DEGREE } from './vector.js';
import { pixelDegrees, type ScaleMatrix, type Wcs } from './wcs.js';

export interface SkyMapping {
  readonly wcs?: Wcs;
  /** Why there is no `wcs`. */
  readonly wcsProblem?: string;
  readonly pixelArcsec?: number;
}

const LONGITUDE = /^(RA(-|$)|.LON)/;
const LATITUDE = /^(DEC(-|$)|.LAT)/;
const EQUINOXES = { first: 1800, last: 2200 };
/** Lookup tables and plate solutions, which move positions in ways that are not applied. */
const OTHER_DISTORTIONS = ['CPDIS1', 'CQDIS1', 'D2IMDIS1', 'AMDX1'];

const axisType = (header: Header, axis: number): string =>
  header.text(`CTYPE${axis}`)?.toUpperCase() ?? '';

/** The longitude and latitude axes in the order stored, counted from zero. */
export function findSkyAxes(header: Header, axisCount: number): [number, number] | undefined {
  const types = Array.from({ length: axisCount }, (_, axis) => axisType(header, axis + 1));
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
    return { pixelArcsec, wcs: buildWcs(header, axes, scale) };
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
  checkUndistorted(header, world, projectionName);
  const poleLongitude = header.number('LONPOLE') ?? header.number(`PV${world[0]}_3`);
  return {
    projectionName,
    projection: readProjection(header, projectionName, world[1], dec),
    frame: readFrame(header, axisType(header, world[0])),
    referencePixel: [required(`CRPIX${pixel[0]}`) - 1, required(`CRPIX${pixel[1]}`) - 1],
    distortion: readDistortion(header),
    scale,
    axes: localAxes({ ra, dec }, poleLongitude ?? (dec === 90 ? 0 : 180)),
  };
}

function readProjection(header: Header, name: string, axis: number, dec: number): Projection {
  const slant = (m: number): number =>
    header.number(`PV${axis}_${m}`) ?? header.number(`PROJP${m}`) ?? 0;
  if (name === 'TAN' || name === 'TAN-SIP') return gnomonic;
  if (name === 'SIN' || name === 'SIN-SIP') return orthographic([slant(1), slant(2)]);
  if (name === 'NCP' && dec === 0) refuse('the NCP projection is undefined on the equator');
  if (name === 'NCP') return orthographic([0, 1 / Math.tan(dec * RADIANS_PER_DEGREE)]);
  const which = name === '' ? 'sky axes without a projection are' : `the ${name} projection is`;
  return refuse(`${which} not supported, only SIN, TAN and NCP`);
}

/** SCAMP writes its polynomial into PV cards while still calling the projection TAN. */
function checkUndistorted(header: Header, world: AxisNumbers['world'], name: string): void {
  const defaults: [string, number][] = [
    [`PV${world[0]}_1`, 0],
    [`PV${world[0]}_2`, 90],
  ];
  if (name.startsWith('TAN')) defaults.push([`PV${world[1]}_1`, 0], [`PV${world[1]}_2`, 0]);
  const card =
    defaults.find(([keyword, value]) => (header.number(keyword) ?? value) !== value)?.[0] ??
    OTHER_DISTORTIONS.find((keyword) => header.text(keyword) !== undefined);
  if (card) refuse(`the distortion that ${card} describes is not supported`);
}

function readFrame(header: Header, longitudeType: string): Frame {
  if (longitudeType.startsWith('GLON')) return GALACTIC;
  if (!longitudeType.startsWith('RA')) {
    refuse(`${longitudeType.slice(0, 4)} coordinates are not supported, only RA and GLON`);
  }
  const year = header.text('EQUINOX') ?? header.text('EPOCH') ?? '';
  const stated = parseFitsNumber(year.replace(/^[JB]/, '') || '0');
  // AIPS writes an equinox of zero when it has none.
  const equinox = stated === 0 ? undefined : stated;
  if (equinox !== undefined && !(equinox >= EQUINOXES.first && equinox <= EQUINOXES.last)) {
    refuse(`EQUINOX = ${JSON.stringify(year)} is not a year`);
  }
  const implied = equinox === undefined ? 'ICRS' : equinox < 1984 ? 'FK4' : 'FK5';
  const system = (header.text('RADESYS') ?? header.text('RADECSYS') ?? implied).toUpperCase();
  if (system === 'ICRS') return ICRS;
  if (system === 'FK5' || system === 'J2000') return fk5(equinox ?? 2000);
  if (system === 'FK4' && (equinox ?? 1950) === 1950) return FK4_B1950;
  return refuse(`the frame ${`${system} ${year}`.trim()} is not supported`);
}

function refuse(reason: string): never {
  throw new ImageError('unsupported', reason);
}
