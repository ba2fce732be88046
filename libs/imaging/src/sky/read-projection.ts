// Follows Calabretta & Greisen 2002, "Representations of celestial coordinates in FITS".

import type { Header } from '../fits/header.js';
import type { SkyPosition } from '../raster.js';
import { refuse } from './frames.js';
import {
  directionOf,
  gnomonic,
  hammerAitoff,
  healpix,
  orthographic,
  plateCarree,
  type Projection,
  sinusoidal,
  stereographic,
  withOrigin,
  zenithalEqualArea,
  zenithalEquidistant,
} from './projections.js';
import type { AxisNumbers } from './read-scale.js';
import { localAxes, RADIANS_PER_DEGREE, toVector } from './vector.js';
import type { Wcs } from './wcs.js';

/** What a projection is read from. */
export interface ProjectionCards {
  readonly header: Header;
  readonly world: AxisNumbers['world'];
  /** CRVAL, in the image's own frame. */
  readonly reference: SkyPosition;
  /** How far the middle of the image is from the reference, along the plane's x. */
  readonly middleDegrees: number;
}

type Reader = (cards: ProjectionCards) => Projection;
type Oriented = Pick<Wcs, 'projection' | 'axes'>;

const parameter = ({ header, world }: ProjectionCards, m: number): number | undefined =>
  header.number(`PV${world[1]}_${m}`) ?? header.number(`PROJP${m}`);

const ZENITHAL = new Map<string, Reader>([
  ['SIN', (cards) => orthographic([parameter(cards, 1) ?? 0, parameter(cards, 2) ?? 0])],
  ['TAN', () => gnomonic],
  ['NCP', readNcp],
  ['ZEA', () => zenithalEqualArea],
  ['ARC', () => zenithalEquidistant],
  ['STG', () => stereographic],
]);

const ALL_SKY = new Map<string, Reader>([
  ['CAR', ({ middleDegrees }) => plateCarree(middleDegrees * RADIANS_PER_DEGREE)],
  ['SFL', () => sinusoidal],
  ['GLS', () => sinusoidal],
  ['AIT', () => hammerAitoff],
  ['HPX', readHealpix],
]);

/** Lookup tables and plate solutions, which move positions in ways that are not applied. */
const OTHER_DISTORTIONS = ['CPDIS1', 'CQDIS1', 'D2IMDIS1', 'AMDX1'];
const TOLERANCE = 1e-10;

export function readProjection(name: string, cards: ProjectionCards): Oriented {
  const code = name.replace(/-SIP$/, '');
  const projection = (ZENITHAL.get(code) ?? ALL_SKY.get(code))?.(cards);
  if (!projection) {
    const which = name === '' ? 'sky axes without a projection are' : `the ${name} projection is`;
    refuse(`${which} not supported, only ${[...ZENITHAL.keys(), ...ALL_SKY.keys()].join(', ')}`);
  }
  checkUndistorted(code, cards);
  if (ALL_SKY.has(code)) return orientAllSky(code, projection, cards);
  const poleLongitude = statedPoleLongitude(cards) ?? (cards.reference.dec === 90 ? 0 : 180);
  return { projection, axes: localAxes(cards.reference, poleLongitude) };
}

function readNcp({ reference: { dec } }: ProjectionCards): Projection {
  if (dec === 0) refuse('the NCP projection is undefined on the equator');
  return orthographic([0, 1 / Math.tan(dec * RADIANS_PER_DEGREE)]);
}

function readHealpix(cards: ProjectionCards): Projection {
  const [around, across] = [parameter(cards, 1) ?? 4, parameter(cards, 2) ?? 3];
  if (around >= 1 && across >= 1) return healpix(around, across);
  return refuse(`an HPX projection cannot have ${around} by ${across} facets`);
}

/** SCAMP writes its polynomial into PV cards while still calling the projection TAN. */
function checkUndistorted(code: string, { header, world }: ProjectionCards): void {
  const defaults: [string, number][] = [];
  if (ZENITHAL.has(code)) defaults.push([`PV${world[0]}_1`, 0], [`PV${world[0]}_2`, 90]);
  if (code === 'TAN') defaults.push([`PV${world[1]}_1`, 0], [`PV${world[1]}_2`, 0]);
  const card =
    defaults.find(([keyword, value]) => (header.number(keyword) ?? value) !== value)?.[0] ??
    OTHER_DISTORTIONS.find((keyword) => header.text(keyword) !== undefined);
  if (card) refuse(`the distortion that ${card} describes is not supported`);
}

const statedPoleLongitude = ({ header, world }: ProjectionCards): number | undefined =>
  header.number('LONPOLE') ?? header.number(`PV${world[0]}_3`);

function orientAllSky(code: string, map: Projection, cards: ProjectionCards): Oriented {
  const { header, world, reference } = cards;
  const card = (m: number): number | undefined => header.number(`PV${world[0]}_${m}`);
  // AIPS's GLS keeps the map upright, and only slides it until the reference is at the origin.
  const [longitude, latitude, isSlid] =
    code === 'GLS' ? [0, reference.dec, true] : [card(1) ?? 0, card(2) ?? 0, Boolean(card(0))];
  const poleLongitude =
    statedPoleLongitude(cards) ?? longitude + (reference.dec < latitude ? 180 : 0);
  const preferredDec = header.number('LATPOLE') ?? card(4) ?? 90;
  const pole = nativePole(
    reference,
    { ra: poleLongitude - longitude, dec: latitude },
    preferredDec,
  );
  const fiducial = directionOf([longitude * RADIANS_PER_DEGREE, latitude * RADIANS_PER_DEGREE]);
  const origin = isSlid ? map.toPlane(fiducial) : undefined;
  return {
    projection: origin ? withOrigin(map, origin) : map,
    axes: localAxes(pole, poleLongitude),
  };
}

/**
 * Where on the sky the map's own pole lies (equations 8 to 10). `native` is the reference point's
 * native latitude, and how far in native longitude the celestial pole is from it.
 */
function nativePole(
  reference: SkyPosition,
  native: SkyPosition,
  preferredDec: number,
): SkyPosition {
  const [x, y, z] = toVector(native);
  const [cosDec, , sinDec] = toVector({ ra: 0, dec: reference.dec });
  const reach = Math.hypot(x, z);
  if (Math.abs(sinDec) > reach + TOLERANCE) refuse('LONPOLE and CRVAL contradict each other');

  const middle = Math.atan2(z, x) / RADIANS_PER_DEGREE;
  const spread = Math.acos(Math.max(-1, Math.min(1, sinDec / reach))) / RADIANS_PER_DEGREE;
  const solutions = reach < TOLERANCE ? [preferredDec] : [middle - spread, middle + spread];
  const dec = solutions
    .map((degrees) => degrees - 360 * Math.round(degrees / 360))
    .filter((degrees) => Math.abs(degrees) <= 90 + TOLERANCE)
    .sort((a, b) => Math.abs(a - preferredDec) - Math.abs(b - preferredDec))
    .at(0);
  if (dec === undefined) refuse('LONPOLE and CRVAL contradict each other');
  if (cosDec < TOLERANCE) return { ra: reference.ra, dec };

  // The paper's equation 10 is 0 / 0 for an upright map. This form of it is not.
  const [cosPole, , sinPole] = toVector({ ra: 0, dec });
  const offset = Math.atan2(y, z * cosPole - x * sinPole) / RADIANS_PER_DEGREE;
  return { ra: reference.ra - offset, dec };
}
