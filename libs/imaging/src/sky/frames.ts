import { parseFitsNumber } from '../fits/header.js';
import { ImageError } from '../image-error.js';
import { ARCSEC_PER_DEGREE } from './angles.js';
import { dot, localAxes, rotate, rotateBack, type Rotation, type Vector } from './vector.js';

/** A celestial reference frame, as its transformation of unit vectors to ICRS and back. */
export interface Frame {
  readonly name: string;
  toIcrs(direction: Vector): Vector;
  fromIcrs(direction: Vector): Vector;
}

export const ICRS: Frame = { name: 'ICRS', toIcrs: (v) => v, fromIcrs: (v) => v };

/** `axes` are the new frame's axes as seen in `base`. */
const rotated = (name: string, base: Frame, axes: Rotation): Frame => ({
  name,
  toIcrs: (v) => base.toIcrs(rotateBack(axes, v)),
  fromIcrs: (v) => rotate(axes, base.fromIcrs(v)),
});

/** Axes with their pole at (ra, dec), in which the old pole has the given longitude. */
function axesWithPole(ra: number, dec: number, oldPoleLongitude: number): Rotation {
  const [x, y, z] = localAxes({ ra, dec }, oldPoleLongitude);
  return [[-y[0], -y[1], -y[2]], x, z];
}

/** The frame bias: 19.9, 9.1 and 22.9 milliarcseconds. */
const FK5_J2000 = rotated('FK5 J2000', ICRS, [
  [1, -1.1102233e-7, -4.411805e-8],
  [1.1102234e-7, 1, 9.6477922e-8],
  [4.4118039e-8, -9.6477927e-8, 1],
]);

export const GALACTIC = rotated(
  'galactic',
  FK5_J2000,
  axesWithPole(192.85948121, 27.12825118, 122.93191857),
);

/** FK5 at a Julian equinox, by the IAU 1976 precession. */
export function fk5(equinox: number): Frame {
  if (equinox === 2000) return FK5_J2000;
  const t = (equinox - 2000) / 100;
  const degrees = (a: number, b: number, c: number): number =>
    (t * (a + t * (b + t * c))) / ARCSEC_PER_DEGREE;
  const zeta = degrees(2306.2181, 0.30188, 0.017998);
  const z = degrees(2306.2181, 1.09468, 0.018203);
  const theta = degrees(2004.3109, -0.42665, -0.041833);
  return rotated(`FK5 J${equinox}`, FK5_J2000, axesWithPole(-zeta, 90 - theta, 180 + z));
}

const FK4_WITHOUT_E_TERMS = rotated('FK4-NO-E B1950', FK5_J2000, [
  [0.9999256795, 0.0111814832, 0.0048590038],
  [-0.0111814832, 0.9999374849, -0.0000271703],
  [-0.0048590038, -0.0000271626, 0.9999881946],
]);

/** FK4 positions include the aberration that the eccentricity of the Earth's orbit causes. */
const E_TERMS: Vector = [-1.62557e-6, -0.31919e-6, -0.13843e-6];

function shiftByETerms(v: Vector, sign: 1 | -1): Vector {
  const along = dot(v, E_TERMS);
  const shifted = (i: number): number => v[i] + sign * (E_TERMS[i] - along * v[i]);
  return [shifted(0), shifted(1), shifted(2)];
}

export const FK4_B1950: Frame = {
  name: 'FK4 B1950',
  toIcrs: (v) => FK4_WITHOUT_E_TERMS.toIcrs(shiftByETerms(v, -1)),
  fromIcrs: (v) => shiftByETerms(FK4_WITHOUT_E_TERMS.fromIcrs(v), 1),
};

const EQUINOXES = { first: 1800, last: 2200 };

/** The frame that a system such as "FK5" and an equinox such as "B1950" name. Either may be absent. */
export function equatorialFrame(statedSystem?: string, year = ''): Frame {
  const stated = parseFitsNumber(year.replace(/^[JB]/i, '') || '0');
  // AIPS writes an equinox of zero when it has none.
  const equinox = stated === 0 ? undefined : stated;
  if (equinox !== undefined && !(equinox >= EQUINOXES.first && equinox <= EQUINOXES.last)) {
    refuse(`EQUINOX = ${JSON.stringify(year)} is not a year`);
  }
  const implied = equinox === undefined ? 'ICRS' : equinox < 1984 ? 'FK4' : 'FK5';
  const system = (statedSystem ?? implied).toUpperCase();
  if (system === 'ICRS') return ICRS;
  if (system === 'FK5' || system === 'J2000') return fk5(equinox ?? 2000);
  if (system === 'FK4' && (equinox ?? 1950) === 1950) return FK4_B1950;
  return refuse(`the frame ${`${system} ${year}`.trim()} is not supported`);
}

/** For coordinates that cannot be followed. */
export function refuse(reason: string): never {
  throw new ImageError('unsupported', reason);
}
