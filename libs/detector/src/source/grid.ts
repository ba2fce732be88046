import { blur } from '#cosfire';
import {
  crop,
  type KernelRaster,
  type PixelPosition,
  type Raster,
  type Region,
  resample,
  type SkyImage,
  valueBetween,
} from '#imaging';
import { BEAM_PX } from './beam.js';
import { fillStrayBlanks } from './blanks.js';
import { inKernel } from '../kernel.js';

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
  readonly raster: KernelRaster;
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

export function mapped(by: Mapping, at: PixelPosition): PixelPosition {
  return [by[0] * at[0] + by[1] * at[1] + by[2], by[3] * at[0] + by[4] * at[1] + by[5]];
}

export function inverted(m: Mapping): Mapping {
  const area = m[0] * m[4] - m[1] * m[3];
  return chained(shift(-m[2], -m[5]), [m[4] / area, -m[1] / area, 0, -m[3] / area, m[0] / area, 0]);
}

/** The mapping that does `first`, and then `second`. */
export function chained(first: Mapping, second: Mapping): Mapping {
  return [
    second[0] * first[0] + second[1] * first[3],
    second[0] * first[1] + second[1] * first[4],
    second[0] * first[2] + second[1] * first[5] + second[2],
    second[3] * first[0] + second[4] * first[3],
    second[3] * first[1] + second[4] * first[4],
    second[3] * first[2] + second[4] * first[5] + second[5],
  ];
}

export const shift = (dx: number, dy: number): Mapping => [1, 0, dx, 0, 1, dy];

/** The part of an image that a grid covers. It is empty if the target lies far outside. */
export const windowAround = (image: Raster, target: PixelPosition, beamPx: number): Region =>
  regionAround(image, target, (LARGEST_GRID_PX / 2) * (beamPx / BEAM_PX));

/** The whole pixels of the raster that are within this reach of a place, along rows and columns. */
export function regionAround(
  raster: Raster,
  at: PixelPosition,
  acrossPx: number,
  downPx = acrossPx,
): Region {
  const left = Math.max(Math.ceil(at[0] - acrossPx), 0);
  const top = Math.max(Math.ceil(at[1] - downPx), 0);
  const width = Math.max(Math.min(Math.floor(at[0] + acrossPx) + 1, raster.width) - left, 0);
  const height = Math.max(Math.min(Math.floor(at[1] + downPx) + 1, raster.height) - top, 0);
  return { left, top, width, height };
}

export function cropped(raster: Raster, region: Region): Raster {
  const isWhole = region.width === raster.width && region.height === raster.height;
  return isWhole ? raster : crop(raster, region);
}

/** Pixels on their way to becoming a grid. */
interface Placed {
  readonly raster: Raster;
  readonly toImage: Mapping;
}

export function gridOf(image: SkyImage, window: Region, beamPx: number, zoom: number): Grid {
  const part = cropped(image, window);
  const cut = { raster: part, toImage: shift(window.left, window.top) };
  const scale = BEAM_PX / beamPx / zoom;
  const { raster, toImage } = Math.abs(scale - 1) > SCALE_TOLERANCE ? scaled(cut, scale) : cut;
  const copy = inKernel(raster);
  const filled = copy.hasBlanks() ? fillStrayBlanks(raster) : raster;
  const { beamShape } = image;
  let placed: Placed = { raster: filled, toImage };
  if (zoom > 1) placed = { raster: smoothed(filled), toImage };
  else if (beamShape && beamShape.axisRatio > MAX_AXIS_RATIO) placed = rounded(placed, beamShape);
  return {
    raster: placed.raster === raster ? copy : inKernel(placed.raster),
    toImage: placed.toImage,
    zoom,
    isPartial: part !== image,
  };
}

function scaled(old: Placed, scale: number): Placed {
  const raster = resample(old.raster, scale);
  const offset = (side: 'width' | 'height'): number =>
    (old.raster[side] - 1) / 2 - (raster[side] - 1) / 2 / scale;
  const back: Mapping = [1 / scale, 0, offset('width'), 0, 1 / scale, offset('height')];
  return { raster, toImage: chained(back, old.toImage) };
}

function smoothed(raster: Raster): Raster {
  const result = blur(raster, RESTORING_SIGMA_PX);
  const { pixels } = raster;
  for (let at = 0; at < pixels.length; at++) if (Number.isNaN(pixels[at])) result.pixels[at] = NaN;
  return result;
}

/** Squeezes the sky along the beam's major axis and stretches it across. Areas stay as they are. */
function rounded(
  { raster: old, toImage }: Placed,
  { axisRatio, angleRadians }: NonNullable<SkyImage['beamShape']>,
): Placed {
  const [cos, sin] = [Math.cos(angleRadians), Math.sin(angleRadians)];
  const [along, across] = [Math.sqrt(axisRatio), 1 / Math.sqrt(axisRatio)];
  const xx = along * cos * cos + across * sin * sin;
  const yy = along * sin * sin + across * cos * cos;
  const xy = (along - across) * cos * sin;
  const width = Math.ceil(yy * old.width + Math.abs(xy) * old.height);
  const height = Math.ceil(xx * old.height + Math.abs(xy) * old.width);
  const centred = chained(shift((1 - width) / 2, (1 - height) / 2), [xx, xy, 0, xy, yy, 0]);
  const back = chained(centred, shift((old.width - 1) / 2, (old.height - 1) / 2));
  const pixels = new Float32Array(width * height);
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++, at++) {
      const x = xx * column + xy * row + back[2];
      const y = xy * column + yy * row + back[5];
      pixels[at] = valueBetween(old, x, y) ?? NaN;
    }
  }
  return { raster: { width, height, pixels }, toImage: chained(back, toImage) };
}
