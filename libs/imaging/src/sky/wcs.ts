import type { Compass, SkyPosition } from '../raster.js';
import { distort, type Distortion, undistort } from './distortion.js';
import type { Frame } from './frames.js';
import type { Point, Projection } from './projections.js';
import {
  localAxes,
  RADIANS_PER_DEGREE,
  rotate,
  rotateBack,
  type Rotation,
  toPosition,
  toVector,
} from './vector.js';

/** Degrees of longitude (first row) and latitude (second) per column and per row of pixels. */
export type ScaleMatrix = readonly [Point, Point];

/** A world coordinate system. Pixels count from zero, and whole numbers are their centres. */
export interface Wcs {
  readonly projectionName: string;
  readonly projection: Projection;
  readonly frame: Frame;
  readonly referencePixel: Point;
  readonly distortion: Distortion;
  readonly scale: ScaleMatrix;
  /** The projection's axes in the frame. */
  readonly axes: Rotation;
}

const determinant = (m: ScaleMatrix): number => m[0][0] * m[1][1] - m[0][1] * m[1][0];

/** The side of a square with a pixel's area. */
export const pixelDegrees = (scale: ScaleMatrix): number => Math.sqrt(Math.abs(determinant(scale)));

/** Undefined where the pixel is off the sphere. */
export function pixelToSky(wcs: Wcs, pixel: Point): SkyPosition | undefined {
  const { scale, referencePixel } = wcs;
  const offset = distort(wcs.distortion, [
    pixel[0] - referencePixel[0],
    pixel[1] - referencePixel[1],
  ]);
  const direction = wcs.projection.toDirection([
    (scale[0][0] * offset[0] + scale[0][1] * offset[1]) * RADIANS_PER_DEGREE,
    (scale[1][0] * offset[0] + scale[1][1] * offset[1]) * RADIANS_PER_DEGREE,
  ]);
  if (!direction?.every(Number.isFinite)) return undefined;
  return toPosition(wcs.frame.toIcrs(rotateBack(wcs.axes, direction)));
}

/** Undefined where the projection does not reach the position. */
export function skyToPixel(wcs: Wcs, position: SkyPosition): Point | undefined {
  const point = wcs.projection.toPlane(rotate(wcs.axes, wcs.frame.fromIcrs(toVector(position))));
  if (!point) return undefined;
  const [x, y] = point;
  const [[a, b], [c, d]] = wcs.scale;
  const divisor = determinant(wcs.scale) * RADIANS_PER_DEGREE;
  const offset = undistort(wcs.distortion, [(d * x - b * y) / divisor, (a * y - c * x) / divisor]);
  return offset && [offset[0] + wcs.referencePixel[0], offset[1] + wcs.referencePixel[1]];
}

/** Degrees towards ICRS east and north per column and per row, as they are on the sky at one pixel. */
export function localScale(wcs: Wcs, [column, row]: Point): ScaleMatrix | undefined {
  const here = pixelToSky(wcs, [column, row]);
  const [beside, above] = [
    pixelToSky(wcs, [column + SCALE_STEP_PX, row]),
    pixelToSky(wcs, [column, row + SCALE_STEP_PX]),
  ];
  if (!here || !beside || !above) return undefined;
  const [u, v] = [beside, above].map((next) => rotate(localAxes(here, 180), toVector(next)));
  const divisor = SCALE_STEP_PX * RADIANS_PER_DEGREE;
  return [
    [u[0] / divisor, v[0] / divisor],
    [u[1] / divisor, v[1] / divisor],
  ];
}

const SCALE_STEP_PX = 0.01;
const COMPASS_STEP_RADIANS = 1e-5;

export function compassAt(wcs: Wcs, position: SkyPosition): Compass | undefined {
  const axes = localAxes(position, 180);
  const stepped = (east: number, north: number): Point | undefined =>
    skyToPixel(wcs, toPosition(rotateBack(axes, [east, north, 1])));
  const here = stepped(0, 0);
  const [north, east] = [stepped(0, COMPASS_STEP_RADIANS), stepped(COMPASS_STEP_RADIANS, 0)];
  if (!here || !north || !east) return undefined;
  const compass = { north: heading(here, north), east: heading(here, east) };
  return Number.isNaN(compass.north[0] + compass.east[0]) ? undefined : compass;
}

function heading(from: Point, to: Point): Point {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}
