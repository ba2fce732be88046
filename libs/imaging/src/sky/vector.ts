import type { SkyPosition } from '../raster.js';

export type Vector = readonly [number, number, number];
/** Three rows. */
export type Rotation = readonly [Vector, Vector, Vector];

export const RADIANS_PER_DEGREE = Math.PI / 180;

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const rotate = (m: Rotation, v: Vector): Vector => [
  dot(m[0], v),
  dot(m[1], v),
  dot(m[2], v),
];

export const rotateBack = (m: Rotation, v: Vector): Vector => [
  m[0][0] * v[0] + m[1][0] * v[1] + m[2][0] * v[2],
  m[0][1] * v[0] + m[1][1] * v[1] + m[2][1] * v[2],
  m[0][2] * v[0] + m[1][2] * v[1] + m[2][2] * v[2],
];

export function toVector({ ra, dec }: SkyPosition): Vector {
  const longitude = ra * RADIANS_PER_DEGREE;
  const latitude = dec * RADIANS_PER_DEGREE;
  const radius = Math.cos(latitude);
  return [radius * Math.cos(longitude), radius * Math.sin(longitude), Math.sin(latitude)];
}

export function toPosition([x, y, z]: Vector): SkyPosition {
  const ra = Math.atan2(y, x) / RADIANS_PER_DEGREE;
  return {
    ra: ra < 0 ? (ra + 360) % 360 : ra,
    dec: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE,
  };
}

/**
 * Axes whose third points at `centre`. With the celestial pole at native longitude 180°, the
 * first points east and the second north.
 */
export function localAxes(centre: SkyPosition, poleLongitudeDegrees: number): Rotation {
  const east = toVector({ ra: centre.ra + 90, dec: 0 });
  const north = toVector({ ra: centre.ra, dec: centre.dec + 90 });
  const up = toVector(centre);
  const [cos, sin] = toVector({ ra: poleLongitudeDegrees, dec: 0 });
  const local: Rotation = [east, north, up];
  return [rotateBack(local, [-cos, sin, 0]), rotateBack(local, [-sin, -cos, 0]), up];
}
