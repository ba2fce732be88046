import { blur } from '#cosfire';
import {
  crop,
  type PixelPosition,
  type Raster,
  type Region,
  resample,
  type SkyImage,
} from '#imaging';
import { BEAM_PX } from './beam.js';
import { fillStrayBlanks } from './blanks.js';
import { valueAt } from './emission.js';

/** An affine map of pixel positions: x′ = xx·x + xy·y + dx, and y′ likewise. */
export type Mapping = readonly [
  xx: number,
  xy: number,
  dx: number,
  yx: number,
  yy: number,
  dy: number,
];

/** The sky around a target, with a round beam of `BEAM_PX`. */
export interface Grid {
  readonly raster: Raster;
  readonly toImage: Mapping;
  /** How many times the grid's beam is wider than the telescope's. */
  readonly zoom: number;
  /** Whether the image goes on beyond the grid. */
  readonly isPartial: boolean;
}

/** About 85 beams. A larger source is seen on a coarser grid. */
const LARGEST_GRID_PX = 256;
/** Resampling smooths a little, which costs more than a smaller mismatch does. */
const SCALE_TOLERANCE = 0.03;
/** In a rounder beam, a point source still looks like one. */
const MAX_AXIS_RATIO = 1.15;
/** Shrinking leaves the beam under two pixels wide, and this blur brings it back to three. */
const RESTORING_SIGMA_PX = 1;

export function mapped([xx, xy, dx, yx, yy, dy]: Mapping, [x, y]: PixelPosition): PixelPosition {
  return [xx * x + xy * y + dx, yx * x + yy * y + dy];
}

export function inverted([xx, xy, dx, yx, yy, dy]: Mapping): Mapping {
  const area = xx * yy - xy * yx;
  const [a, b, c, d] = [yy / area, -xy / area, -yx / area, xx / area];
  return [a, b, -a * dx - b * dy, c, d, -c * dx - d * dy];
}

/** The mapping that does `first`, and then `second`. */
export function chained(first: Mapping, second: Mapping): Mapping {
  const [xx, xy, , yx, yy] = second;
  const [dx, dy] = mapped(second, [first[2], first[5]]);
  const [a, b, , c, d] = first;
  return [xx * a + xy * c, xx * b + xy * d, dx, yx * a + yy * c, yx * b + yy * d, dy];
}

export const shift = (dx: number, dy: number): Mapping => [1, 0, dx, 0, 1, dy];

/** The part of an image that a grid covers. It is empty if the target lies far outside. */
export function windowAround(image: Raster, [x, y]: PixelPosition, beamPx: number): Region {
  const reachPx = (LARGEST_GRID_PX / 2) * (beamPx / BEAM_PX);
  return regionWithin(image, x - reachPx, y - reachPx, x + reachPx, y + reachPx);
}

/** The whole pixels between these limits that the raster holds. */
export function regionWithin(
  raster: Raster,
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
): Region {
  const [left, top] = [Math.max(Math.ceil(minX), 0), Math.max(Math.ceil(minY), 0)];
  const width = Math.max(Math.min(Math.floor(maxX) + 1, raster.width) - left, 0);
  const height = Math.max(Math.min(Math.floor(maxY) + 1, raster.height) - top, 0);
  return { left, top, width, height };
}

export function cropped(raster: Raster, region: Region): Raster {
  const isWhole = region.width === raster.width && region.height === raster.height;
  return isWhole ? raster : crop(raster, region);
}

export function gridOf(image: SkyImage, window: Region, beamPx: number, zoom: number): Grid {
  const part = cropped(image, window);
  let grid: Grid = {
    raster: part,
    toImage: shift(window.left, window.top),
    zoom,
    isPartial: part !== image,
  };
  const scale = BEAM_PX / beamPx / zoom;
  if (Math.abs(scale - 1) > SCALE_TOLERANCE) grid = scaled(grid, scale);
  if (grid.raster.pixels.includes(NaN)) grid = { ...grid, raster: fillStrayBlanks(grid.raster) };
  if (zoom > 1) return { ...grid, raster: smoothed(grid.raster) };
  const { beamShape } = image;
  return beamShape && beamShape.axisRatio > MAX_AXIS_RATIO ? rounded(grid, beamShape) : grid;
}

function scaled(grid: Grid, scale: number): Grid {
  const raster = resample(grid.raster, scale);
  const offset = (side: 'width' | 'height'): number =>
    (grid.raster[side] - 1) / 2 - (raster[side] - 1) / 2 / scale;
  const back: Mapping = [1 / scale, 0, offset('width'), 0, 1 / scale, offset('height')];
  return { ...grid, raster, toImage: chained(back, grid.toImage) };
}

function smoothed(raster: Raster): Raster {
  const result = blur(raster, RESTORING_SIGMA_PX);
  raster.pixels.forEach((value, at) => Number.isNaN(value) && (result.pixels[at] = NaN));
  return result;
}

/** Squeezes the sky along the beam's major axis and stretches it across. Areas stay as they are. */
function rounded(
  grid: Grid,
  { axisRatio, angleRadians }: NonNullable<SkyImage['beamShape']>,
): Grid {
  const [cos, sin] = [Math.cos(angleRadians), Math.sin(angleRadians)];
  const [along, across] = [Math.sqrt(axisRatio), 1 / Math.sqrt(axisRatio)];
  const xx = along * cos * cos + across * sin * sin;
  const yy = along * sin * sin + across * cos * cos;
  const xy = (along - across) * cos * sin;
  const old = grid.raster;
  const width = Math.ceil(yy * old.width + Math.abs(xy) * old.height);
  const height = Math.ceil(xx * old.height + Math.abs(xy) * old.width);
  const centred = chained(shift((1 - width) / 2, (1 - height) / 2), [xx, xy, 0, xy, yy, 0]);
  const back = chained(centred, shift((old.width - 1) / 2, (old.height - 1) / 2));
  const pixels = new Float32Array(width * height);
  for (let at = 0; at < pixels.length; at++) {
    const [column, row] = [at % width, Math.floor(at / width)];
    const x = xx * column + xy * row + back[2];
    const y = xy * column + yy * row + back[5];
    pixels[at] =
      x < 0 || y < 0 || x >= old.width - 1 || y >= old.height - 1 ? NaN : valueAt(old, x, y);
  }
  return { ...grid, raster: { width, height, pixels }, toImage: chained(back, grid.toImage) };
}
