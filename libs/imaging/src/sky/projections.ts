import type { Vector } from './vector.js';

export type Point = readonly [number, number];

/** Between the plane, in radians, and directions whose third axis points at the reference. */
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
