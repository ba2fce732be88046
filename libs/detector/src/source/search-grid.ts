import {
  type KernelRaster,
  overlap,
  type PixelPosition,
  type Region,
  wholeOf,
  widen,
} from '#imaging';
import { kernel } from '../kernel.js';
import { BEAM_PX } from './beam.js';
import type { Emission } from './emission.js';
import { chained, type Grid, inverted, mapped, type Mapping, shift } from './grid.js';
import { type Caution, cautionFor, emissionOfAll, groupAt } from './grouping.js';
import { findParts, type Part } from './parts.js';
import { HIGHEST_SIDELOBE, spokeHeight, withoutSidelobes } from './sidelobes.js';
import type { SkyLevel } from './sky-level.js';
import { withoutStripes } from './stripes.js';

/** Where and how deep a source is cut out. */
export interface Cutting {
  /** The sky around it, less the background and its sidelobes. */
  readonly cleared: KernelRaster;
  readonly target: PixelPosition;
  /** In the unit of the pixels. */
  readonly level: number;
  readonly noise: number;
  readonly caution: Caution;
}

/** A galaxy on its grid. It lasts as long as that use of the kernel. */
export interface Source extends Cutting {
  /** The same pixels as `cleared`, with the sidelobes. */
  readonly sky: KernelRaster;
  readonly toImage: Mapping;
  readonly zoom: number;
  /** Its own pixels in `sky`, with the noise taken out. */
  readonly emission: Emission;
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
/** Sky that is kept around a source, for smoothing and for its faint rim. */
const MARGIN_PX = 4 * BEAM_PX;
/** Only a group this long can hold spokes or a stripe. */
const LONG_GROUP_PX = 10 * BEAM_PX;

/**
 * A first cut finds the source. Its peak and its surroundings then say how deep it can be
 * trusted. The background is taken out of the grid in place.
 */
export function searchGrid(
  grid: Grid,
  { background, noise }: SkyLevel,
  target: PixelPosition,
): Found | undefined {
  let whole = grid.raster;
  kernel.run.subtractLevel(whole.address, background);
  // A picture with no noise has tails without end.
  const cut = { level: noise > 0 ? CUT_SIGMAS * noise : 1e-4 * whole.greatest(), noise };
  if (!(cut.level > 0)) return undefined;
  let parts = findParts(whole, cut);
  const caution = cautionFor(parts, whole.count);
  let group = groupAt(parts, target, caution);
  if (group.length === 0) return undefined;

  let body = emissionOfAll(group);
  const isLong = body.longestSidePx > LONG_GROUP_PX;
  const spokes = isLong ? spokeHeight(whole.cropped(skyAround(body, whole)), cut.level) : 0;
  const flat = isLong && noise > 0 ? withoutStripes(whole, noise) : whole;
  if (flat !== whole) {
    whole = flat;
    parts = findParts(whole, cut);
    group = groupAt(parts, target, caution);
    if (group.length === 0) return undefined;
    body = emissionOfAll(group);
  }

  const region = skyAround(body, whole);
  const { left, top } = region;
  const sky = whole.cropped(region);
  const brightest = brightestOf(group);
  const level = Math.max(
    cut.level,
    DYNAMIC_RANGE * brightest.peak,
    ABOVE_SPOKES * spokes,
    Math.min(BELOW_TROUGHS * -sky.least(), HIGHEST_SIDELOBE * brightest.peak),
  );
  const cleared = withoutSidelobes(sky, level);
  const inSky = [target[0] - left, target[1] - top] as const;
  const isChanged = level > cut.level || cleared !== sky;
  const cutting = { cleared, target: inSky, level, noise, caution };
  const recut = isChanged ? cutOut(cutting, 1) : undefined;
  const emission = recut ?? emissionOfAll(group, -left, -top);

  const answersTo = (position: PixelPosition): boolean => {
    const other = groupAt(parts, mapped(inverted(grid.toImage), position), caution);
    if (!other.includes(brightest)) return false;
    // The second cut may have left out a neighbour that the first took in.
    const { x, y } = brightestOf(other).emission.brightest();
    return emission.distanceTo([x - left, y - top]) < BEAM_PX;
  };
  const toImage = chained(shift(left, top), grid.toImage);
  const { zoom } = grid;
  return {
    source: { ...cutting, sky, toImage, zoom, emission, answersTo },
    runsOff: grid.isPartial && fillsUpToEnd(whole, region, emission.bounds),
  };
}

/** The same source cut a little higher, and cut a little lower but grouped warily. */
export const otherReadingsOf = (cutting: Cutting): Emission[] =>
  [cutOut(cutting, OTHER_CUT), cutOut({ ...cutting, caution: 'wary' }, 1 / OTHER_CUT)].filter(
    (one) => one !== undefined,
  );

function cutOut(
  { cleared, target, level, noise, caution }: Cutting,
  factor: number,
): Emission | undefined {
  const parts = findParts(cleared, { level: factor * level, noise: noise && level / CUT_SIGMAS });
  const group = groupAt(parts, target, caution);
  return group.length > 0 ? emissionOfAll(group) : undefined;
}

/** `bounds` are counted from the corner of `sky`. */
function fillsUpToEnd(whole: KernelRaster, sky: Region, bounds: Region): boolean {
  const { width, height } = bounds;
  const [left, top] = [sky.left + bounds.left, sky.top + bounds.top];
  const marginPx = Math.min(left, top, whole.width - left - width, whole.height - top - height);
  return marginPx < BEAM_PX && Math.max(width / whole.width, height / whole.height) > 1 / 3;
}

const brightestOf = (group: readonly Part[]): Part =>
  group.reduce((a, b) => (b.peak > a.peak ? b : a));

const skyAround = ({ bounds }: Emission, whole: KernelRaster): Region =>
  overlap(widen(bounds, MARGIN_PX), wholeOf(whole));
