import type { BeamOrigin, BeamShape, SkyImage } from './raster.js';
import { ARCSEC_PER_DEGREE, isPlausibleWidth } from './sky/angles.js';
import { RADIANS_PER_DEGREE } from './sky/vector.js';
import type { ScaleMatrix } from './sky/wcs.js';

/** Full widths at half maximum. */
export interface Beam {
  readonly majorArcsec: number;
  readonly minorArcsec: number;
  /** Of the major axis, from north through east. */
  readonly angleDegrees: number;
  readonly from: BeamOrigin;
}

/** The area of a Gaussian beam, over the square of its full width at half maximum. */
export const BEAM_AREA = Math.PI / (4 * Math.LN2);

/** SkyView rounds a survey's resolution: 5″ for FIRST, whose beam is 5.4″ or 5.9″. */
const COMMENT_ROUNDING = 0.2;

// prettier-ignore
const NORTH_UP: ScaleMatrix = [[-1, 0], [0, 1]];

export const beamWidthArcsec = ({ majorArcsec, minorArcsec }: Beam): number =>
  Math.sqrt(majorArcsec * minorArcsec);

export const roundBeam = (arcsec: number, from: BeamOrigin): Beam => ({
  majorArcsec: arcsec,
  minorArcsec: arcsec,
  angleDegrees: 0,
  from,
});

/** A given beam stands in for none or for an estimate, and refines a comment that it agrees with. */
export function withGivenBeam(own: Beam | undefined, givenArcsec = NaN): Beam | undefined {
  if (!isPlausibleWidth(givenArcsec / ARCSEC_PER_DEGREE)) return own;
  const isRefined =
    own?.from === 'comment' && Math.abs(givenArcsec / beamWidthArcsec(own) - 1) <= COMMENT_ROUNDING;
  return !own || own.from === 'estimated' || isRefined ? roundBeam(givenArcsec, 'given') : own;
}

/** Undefined for a beam that is round on the pixels. */
export function beamShapeOf(beam: Beam, [[a, b], [c, d]] = NORTH_UP): BeamShape | undefined {
  const angle = beam.angleDegrees * RADIANS_PER_DEGREE;
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  // The inverse of the scale matrix, but for a factor that no ratio or angle depends on.
  const onPixels = (east: number, north: number): number[] => [
    d * east - b * north,
    a * north - c * east,
  ];
  const [ux, uy] = onPixels(beam.majorArcsec * sin, beam.majorArcsec * cos);
  const [vx, vy] = onPixels(beam.minorArcsec * cos, -beam.minorArcsec * sin);
  const [xx, yy, xy] = [ux * ux + vx * vx, uy * uy + vy * vy, ux * uy + vx * vy];
  const elongation = Math.hypot(xx - yy, 2 * xy) / (xx + yy);
  if (!(elongation > 1e-6 && elongation < 1)) return undefined;
  return {
    axisRatio: Math.sqrt((1 + elongation) / (1 - elongation)),
    angleRadians: Math.atan2(2 * xy, xx - yy) / 2,
  };
}

/** The beam on the sky of an image in memory. Without a compass, north is towards rising rows. */
export function beamOf(image: SkyImage): Beam | undefined {
  const { beamArcsec, beamFrom = 'header', beamShape, compass } = image;
  if (!beamArcsec) return undefined;
  if (!beamShape) return roundBeam(beamArcsec, beamFrom);
  const { north, east } = compass ?? { north: [0, 1], east: [-1, 0] };
  const [x, y] = [Math.cos(beamShape.angleRadians), Math.sin(beamShape.angleRadians)];
  const angle = Math.atan2(x * east[0] + y * east[1], x * north[0] + y * north[1]);
  return {
    majorArcsec: beamArcsec * Math.sqrt(beamShape.axisRatio),
    minorArcsec: beamArcsec / Math.sqrt(beamShape.axisRatio),
    angleDegrees: angle / RADIANS_PER_DEGREE,
    from: beamFrom,
  };
}
