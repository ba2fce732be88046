import type { Vector } from './vector.js';

export type Point = readonly [number, number];

/** Between the plane, in radians, and directions whose third axis is the native pole. */
export interface Projection {
  /** Undefined off the sphere. */
  toDirection(point: Point): Vector | undefined;
  /** Undefined on the far side. */
  toPlane(direction: Vector): Point | undefined;
}

export const gnomonic: Projection = {
  toDirection([x, y]) {
    const length = Math.hypot(x, y, 1);
    return [x / length, y / length, 1 / length];
  },
  toPlane: ([x, y, z]) => (z > 0 ? [x / z, y / z] : undefined),
};

/** SIN, which projects along the line of sight when both slants are zero. NCP is a case of it. */
export const orthographic = ([xi, eta]: Point): Projection => ({
  toDirection([x, y]) {
    // The depth below the tangent plane is the smaller root of a·d² − 2b·d + c = 0.
    const [a, b, c] = [1 + xi ** 2 + eta ** 2, 1 + x * xi + y * eta, x ** 2 + y ** 2];
    const depth = c / (b + Math.sqrt(b ** 2 - a * c));
    return depth >= 0 ? [x - xi * depth, y - eta * depth, 1 - depth] : undefined;
  },
  toPlane: ([x, y, z]) =>
    x * xi + y * eta + z > 0 ? [x + xi * (1 - z), y + eta * (1 - z)] : undefined,
});

/** A projection in which the distance from the origin depends only on the angle from the pole. */
const zenithal = (
  toRadius: (angle: number) => number,
  toAngle: (radius: number) => number,
): Projection => ({
  toDirection([x, y]) {
    const radius = Math.hypot(x, y);
    const angle = toAngle(radius);
    const shrink = radius === 0 ? 0 : Math.sin(angle) / radius;
    return angle <= Math.PI ? [x * shrink, y * shrink, Math.cos(angle)] : undefined;
  },
  toPlane([x, y, z]) {
    const sine = Math.hypot(x, y);
    if (sine === 0) return z > 0 ? [0, 0] : undefined;
    const stretch = toRadius(Math.atan2(sine, z)) / sine;
    return [x * stretch, y * stretch];
  },
});

export const zenithalEquidistant = zenithal(
  (angle) => angle,
  (radius) => radius,
);

export const zenithalEqualArea = zenithal(
  (angle) => 2 * Math.sin(angle / 2),
  (radius) => 2 * Math.asin(radius / 2),
);

export const stereographic = zenithal(
  (angle) => 2 * Math.tan(angle / 2),
  (radius) => 2 * Math.atan(radius / 2),
);

/** A native longitude and latitude, in radians. */
type Angles = readonly [number, number];

export const directionOf = ([longitude, latitude]: Angles): Vector => [
  Math.cos(latitude) * Math.sin(longitude),
  -Math.cos(latitude) * Math.cos(longitude),
  Math.sin(latitude),
];

/** A map of the whole sky, which is centred on its equator and not on its pole. */
const allSky = (
  toPoint: (angles: Angles) => Point,
  toAngles: (point: Point) => Angles | undefined,
): Projection => ({
  toDirection(point) {
    const angles = toAngles(point);
    return angles && Math.abs(angles[1]) <= Math.PI / 2 ? directionOf(angles) : undefined;
  },
  toPlane: ([x, y, z]) => toPoint([Math.atan2(x, -y), Math.atan2(z, Math.hypot(x, y))]),
});

const TURN = 2 * Math.PI;

/** Maps of the galactic plane run past longitude 180°, so the seam is put opposite the image. */
export const plateCarree = (middleOfImage: number): Projection =>
  allSky(
    ([longitude, latitude]) => [
      longitude + TURN * Math.round((middleOfImage - longitude) / TURN),
      latitude,
    ],
    (point) => point,
  );

export const sinusoidal = allSky(
  ([longitude, latitude]) => [longitude * Math.cos(latitude), latitude],
  ([x, y]) => (Math.abs(x) <= Math.PI * Math.cos(y) ? [x / Math.cos(y), y] : undefined),
);

export const hammerAitoff = allSky(
  ([longitude, latitude]) => {
    const gamma = Math.sqrt(2 / (1 + Math.cos(latitude) * Math.cos(longitude / 2)));
    return [2 * gamma * Math.cos(latitude) * Math.sin(longitude / 2), gamma * Math.sin(latitude)];
  },
  ([x, y]) => {
    const zSquared = 1 - (x / 4) ** 2 - (y / 2) ** 2;
    if (zSquared < 0.5) return undefined;
    const z = Math.sqrt(zSquared);
    return [2 * Math.atan2((z * x) / 2, 2 * zSquared - 1), Math.asin(y * z)];
  },
);

/**
 * HEALPix, with `around` facets in longitude and `across` in latitude. Between the polar caps it is
 * cylindrical. Each cap is cut into triangles, whose width at some latitude is `taper` of their base.
 */
export function healpix(around: number, across: number): Projection {
  const halfFacet = Math.PI / around;
  const tipHeight = (halfFacet * (across + 1)) / 2;
  const facetMiddle = (longitude: number, isSouth: boolean): number => {
    const stagger = isSouth && across % 2 === 0 ? halfFacet : 0;
    const facet = Math.floor((longitude + Math.PI + stagger) / (2 * halfFacet));
    return (2 * facet + 1) * halfFacet - stagger - Math.PI;
  };
  return allSky(
    ([longitude, latitude]) => {
      const taper = Math.sqrt(across * (1 - Math.abs(Math.sin(latitude))));
      if (taper >= 1) return [longitude, (halfFacet * across * Math.sin(latitude)) / 2];
      const middle = facetMiddle(longitude, latitude < 0);
      const height = tipHeight - halfFacet * taper;
      return [middle + (longitude - middle) * taper, Math.sign(latitude) * height];
    },
    ([x, y]) => {
      if (Math.abs(x) > Math.PI) return undefined;
      const taper = (tipHeight - Math.abs(y)) / halfFacet;
      if (taper >= 1) return [x, Math.asin((2 * y) / (halfFacet * across))];
      const middle = facetMiddle(x, y < 0);
      if (Math.abs(x - middle) > halfFacet * taper) return undefined;
      const latitude = Math.sign(y) * Math.asin(1 - taper ** 2 / across);
      return [middle + (taper && (x - middle) / taper), latitude];
    },
  );
}

/** The same map, with its origin moved to a point. */
export const withOrigin = (projection: Projection, [left, below]: Point): Projection => ({
  toDirection: ([x, y]) => projection.toDirection([x + left, y + below]),
  toPlane(direction) {
    const point = projection.toPlane(direction);
    return point && [point[0] - left, point[1] - below];
  },
});
