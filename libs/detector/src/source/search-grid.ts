import type { PixelPosition, Raster, Region } from '#imaging';
import { BEAM_AREA_PX, BEAM_PX } from './beam.js';
import { type Emission, joined, longestSide, rangeOf } from './emission.js';
import {
  chained,
  cropped,
  type Grid,
  inverted,
  mapped,
  type Mapping,
  regionWithin,
  shift,
} from './grid.js';
import { groupAt } from './grouping.js';
import { findParts, type Part } from './parts.js';
import { HIGHEST_SIDELOBE, spokeHeight, withoutSidelobes } from './sidelobes.js';
import type { SkyLevel } from './sky-level.js';
import { withoutStripes } from './stripes.js';

/** A galaxy on its grid. */
export interface Source {
  /** The grid around it, less the background. */
  readonly sky: Raster;
  readonly toImage: Mapping;
  readonly zoom: number;
  /** Its own pixels in `sky`, with the noise taken out. */
  readonly emission: Emission;
  /** The level at which it was cut out, and the noise, in the unit of the pixels. */
  readonly level: number;
  readonly noise: number;
  /** The same source cut a little higher, and cut a little lower but grouped warily. */
  otherReadings(): Emission[];
  /** Whether a search at this position in the image would have found it too. */
  answersTo(position: PixelPosition): boolean;
}

export interface Found {
  readonly source: Source;
  /** It reaches the end of the grid, and the image goes on. */
  readonly runsOff: boolean;
}

const CUT_SIGMAS = 3;
/** No image is true to less than this share of a source's peak. */
const DYNAMIC_RANGE = 0.003;
/** Spokes grow towards their peak, and half of the level is enough for wide emission. */
const ABOVE_SPOKES = 3;
/** Whatever digs troughs near a source raises crests about as high. Noise alone stays under the cut. */
const BELOW_TROUGHS = 0.75;
/** About how far the noise of a small cutout may be off. */
const OTHER_CUT = 1.1;
/** No neighbour or cut can make a source this large ordinary, and reading it again is slow. */
const SOLID_AREA_PX = 1500 * BEAM_AREA_PX;
/** Sky that is kept around a source, for smoothing and for its faint rim. */
const MARGIN_PX = 4 * BEAM_PX;
/** Only a group this long can hold spokes or a stripe. */
const LONG_GROUP_PX = 10 * BEAM_PX;

/** A first cut finds the source. Its peak and its surroundings then say how deep it can be trusted. */
export function searchGrid(
  grid: Grid,
  { background, noise }: SkyLevel,
  target: PixelPosition,
): Found | undefined {
  let whole: Raster = { ...grid.raster, pixels: lessBackground(grid.raster.pixels, background) };
  // A picture with no noise has tails without end.
  const cut = { level: noise > 0 ? CUT_SIGMAS * noise : 1e-4 * rangeOf(whole.pixels)[1], noise };
  if (!(cut.level > 0)) return undefined;
  let parts = findParts(whole, cut);
  let group = groupAt(parts, target);
  if (group.length === 0) return undefined;

  const isLong = longestSide(emissionOfAll(group)) > LONG_GROUP_PX;
  const spokes = isLong
    ? spokeHeight(cropped(whole, boundsOf(whole, emissionOfAll(group), MARGIN_PX)), cut.level)
    : 0;
  const flat = isLong && noise > 0 ? withoutStripes(whole, noise) : whole;
  if (flat !== whole) {
    whole = flat;
    parts = findParts(whole, cut);
    group = groupAt(parts, target);
    if (group.length === 0) return undefined;
  }

  const region = boundsOf(whole, emissionOfAll(group), MARGIN_PX);
  const { left, top } = region;
  const sky = cropped(whole, region);
  const brightest = brightestOf(group);
  const deepest = -rangeOf(sky.pixels)[0];
  const level = Math.max(
    cut.level,
    DYNAMIC_RANGE * brightest.peak,
    ABOVE_SPOKES * spokes,
    Math.min(BELOW_TROUGHS * deepest, HIGHEST_SIDELOBE * brightest.peak),
  );
  const cleared = withoutSidelobes(sky, level);
  const cutAgain = (factor: number, isWary: boolean): Emission | undefined => {
    const again = findParts(cleared, { level: factor * level, noise: noise && level / CUT_SIGMAS });
    const kept = groupAt(again, [target[0] - left, target[1] - top], isWary);
    return kept.length > 0 ? emissionOfAll(kept) : undefined;
  };
  const recut = level > cut.level || cleared !== sky ? cutAgain(1, false) : undefined;
  const emission = recut ?? moved(emissionOfAll(group), -left, -top);
  const otherReadings = (): Emission[] =>
    emission.values.length > SOLID_AREA_PX
      ? []
      : [cutAgain(OTHER_CUT, false), cutAgain(1 / OTHER_CUT, true)].filter(
          (one) => one !== undefined,
        );

  const answersTo = (position: PixelPosition): boolean => {
    const other = groupAt(parts, mapped(inverted(grid.toImage), position));
    return other.includes(brightest) && group.includes(brightestOf(other));
  };
  const toImage = chained(shift(left, top), grid.toImage);
  return {
    source: { sky, toImage, zoom: grid.zoom, emission, level, noise, answersTo, otherReadings },
    runsOff: grid.isPartial && fillsUpToEnd(whole, moved(emission, left, top)),
  };
}

function fillsUpToEnd(raster: Raster, emission: Emission): boolean {
  const { left, top, width, height } = boundsOf(raster, emission, 0);
  const marginPx = Math.min(left, top, raster.width - left - width, raster.height - top - height);
  return marginPx < BEAM_PX && Math.max(width / raster.width, height / raster.height) > 1 / 3;
}

function lessBackground(pixels: Float32Array, background: number): Float32Array {
  const result = new Float32Array(pixels.length);
  // Adding zero times the value turns an infinity into a blank.
  for (let at = 0; at < pixels.length; at++) result[at] = pixels[at] - background + 0 * pixels[at];
  return result;
}

const brightestOf = (group: readonly Part[]): Part =>
  group.reduce((a, b) => (b.peak > a.peak ? b : a));

const emissionOfAll = (group: readonly Part[]): Emission =>
  joined(group.map(({ emission }) => emission));

const moved = ({ x, y, values }: Emission, dx: number, dy: number): Emission => ({
  x: x.map((value) => value + dx),
  y: y.map((value) => value + dy),
  values,
});

function boundsOf(raster: Raster, { x, y }: Emission, marginPx: number): Region {
  const [[minX, maxX], [minY, maxY]] = [rangeOf(x), rangeOf(y)];
  return regionWithin(raster, minX - marginPx, minY - marginPx, maxX + marginPx, maxY + marginPx);
}
