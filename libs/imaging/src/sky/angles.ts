import type { SkyPosition } from '../raster.js';
import { RADIANS_PER_DEGREE, toVector } from './vector.js';

export const ARCSEC_PER_DEGREE = 3600;

/** Whether a pixel or a beam could be this wide: from nanoarcseconds to half the sky. */
export const isPlausibleWidth = (degrees: number): boolean => degrees > 1e-12 && degrees < 180;

/** The angle on the sky between two positions, accurate from zero to 180°. */
export function separationDegrees(a: SkyPosition, b: SkyPosition): number {
  const [u, v] = [toVector(a), toVector(b)];
  const difference = Math.hypot(u[0] - v[0], u[1] - v[1], u[2] - v[2]);
  const sum = Math.hypot(u[0] + v[0], u[1] + v[1], u[2] + v[2]);
  return (2 * Math.atan2(difference, sum)) / RADIANS_PER_DEGREE;
}
