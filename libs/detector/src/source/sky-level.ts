import type { Raster } from '#imaging';
import { nthSmallest } from '../statistics.js';
import { BEAM_PX, BEAM_SIGMA_PX } from './beam.js';
import { rangeOf } from './emission.js';

/** What empty sky looks like in an image, in the unit of its pixels. */
export interface SkyLevel {
  readonly background: number;
  /** The standard deviation, or 0 for a picture whose noise was cut away. */
  readonly noise: number;
  /** What lay below the background was set to it. */
  readonly isClipped?: boolean;
}

/** Enough to know the noise to 2%. */
const MAX_SAMPLES = 6000;
/** In standard deviations, the median of a normal deviate's size and of a 2-D gradient's. */
const HALF_NORMAL_MEDIAN = 0.6745;
const RAYLEIGH_MEDIAN = 1.177;
/** With this many beams below the background, those alone give the noise. */
const AMPLE_SKY_BEAMS = 25;
const MIN_SAMPLES = 4;
/** A frame with fewer beams along a side may hold no empty sky at all. */
const MIN_SKY_FRAME_BEAMS = 15;
const BORDER_SHARE = 0.12;
/** Clipping at zero blackens half of the sky. Only a cut above the noise blackens this much. */
const CUT_PICTURE_BLACK_SHARE = 0.8;
/** Half of empty sky is below the background. With much less, or with a flat top, there is a source. */
const FILLED_FRAME = { blackShare: 0.35, flatTopShare: 0.01, peakSigmas: 6 };
/** Compression and resampling leave specks in the black, under this share of the median grey. */
const NEARLY_BLACK = 0.02;

/**
 * Sigma clipping takes a source that fills its frame for noise. Two things do not: the pixels below
 * the background, since a source only adds light, and the slopes in the darkest parts, since noise is
 * as steep on top of smooth emission as on empty sky.
 */
export function skyLevelOf(raster: Raster, beamPx: number, givenNoise?: number): SkyLevel {
  let grain: number | undefined;
  const grainOf = (): number => (grain ??= noiseFromSlopes(raster, beamPx));
  const background = backgroundOf(raster, beamPx, () => givenNoise ?? grainOf());
  if (givenNoise !== undefined) return { background, noise: givenNoise };

  const stride = strideFor(raster, MAX_SAMPLES);
  const values = sampleOf(raster, stride);
  const depths = depthsBelow(values, background);
  const depth = depths.length < MIN_SAMPLES ? undefined : median(depths) / HALF_NORMAL_MEDIAN;
  const black = shareUpTo(values, background);
  const isClipped = depths.length < (black * values.length) / 2;
  if (isClipped && black > CUT_PICTURE_BLACK_SHARE) return { background, noise: 0 };
  const isAmple = depths.length * stride ** 2 >= AMPLE_SKY_BEAMS * beamPx ** 2;
  if (depth !== undefined && isAmple && !isClipped) return { background, noise: depth };

  const most = ceilingOf(
    values.map((value) => value - background),
    black,
    isClipped,
  );
  if (isClipped) {
    // As much sky lies above zero as was clipped, and 68% of it is under one standard deviation.
    const isMostlySky =
      black > FILLED_FRAME.blackShare && raster.pixels.length > (30 * beamPx) ** 2;
    const share = Math.min(1.68 * (isMostlySky ? Math.max(black, 0.5) : black), 1);
    const upper = nthSmallest(values, share * (values.length - 1)) - background;
    return {
      background,
      noise: Math.min(Math.max(upper, grainOf()), (isMostlySky ? 3 : 2) * grainOf(), most),
      isClipped,
    };
  }
  // With little sky the depths run low and the slopes high, by like factors.
  return { background, noise: Math.min(Math.sqrt((depth ?? grainOf()) * grainOf()), most) };
}

/**
 * In a frame cut tight around a source, the slopes are the source's own. But it was detected, so its
 * peak is well above the noise, and the frame ends about where it sinks into the noise.
 */
function ceilingOf(values: Float32Array, black: number, isClipped: boolean): number {
  const [floor, peak] = rangeOf(values);
  const isSaturated =
    isClipped && 1 - shareUpTo(values, floor + 0.98 * (peak - floor)) > FILLED_FRAME.flatTopShare;
  if (black >= FILLED_FRAME.blackShare && !isSaturated) return Infinity;
  const rim = nthSmallest(values, Math.min(2 * black + 0.1, 1) * (values.length - 1));
  // That is one standard deviation where half of the frame is sky, and two where none is.
  return Math.min(rim / (2 - 2 * black), peak / FILLED_FRAME.peakSigmas);
}

/** An interferometer's sky is at zero, unless the frame's border is plainly flat at another level. */
function backgroundOf(raster: Raster, beamPx: number, noiseOf: () => number): number {
  const border = sampleOf(raster, strideFor(raster, MAX_SAMPLES / 2), BORDER_SHARE);
  if (border.length < MIN_SAMPLES) return 0;
  const level = median(border);
  const depths = depthsBelow(border, level);
  const spread = depths.length > 0 ? median(depths) / HALF_NORMAL_MEDIAN : 0;
  if (Math.abs(level) > 10 * spread) return level;
  const lowest = rangeOf(border)[0];
  const isClipped = lowest <= 0 && lowest > -spread / 2;
  if (isClipped || Math.min(raster.width, raster.height) < MIN_SKY_FRAME_BEAMS * beamPx) return 0;
  return Math.abs(level) < spread / 2 || spread < 2.5 * noiseOf() ? level : 0;
}

function noiseFromSlopes({ width, height, pixels }: Raster, beamPx: number): number {
  const step = Math.max(1, Math.round(beamPx / BEAM_PX));
  const stride = Math.max(1, Math.round(Math.sqrt(pixels.length / MAX_SAMPLES)), step - 1);
  const most = Math.ceil(width / stride) * Math.ceil(height / stride);
  const [floors, levels, slopes] = [0, 1, 2].map(() => new Float32Array(most));
  let count = 0;
  for (let y = 0; y + step < height; y += stride) {
    for (let at = y * width; at + step < (y + 1) * width; at += stride) {
      const a = pixels[at];
      const b = pixels[at + step];
      const c = pixels[at + step * width];
      const d = pixels[at + step * width + step];
      if (!Number.isFinite(a + b + c + d) || a === 0 || b === 0 || c === 0 || d === 0) continue;
      floors[count] = Math.abs(Math.min(a, b, c, d));
      levels[count] = (a + b + c + d) / 4;
      slopes[count++] = Math.sqrt((b + d - a - c) ** 2 + (c + d - a - b) ** 2) / (2 * step);
    }
  }
  if (count < MIN_SAMPLES) return 0;
  const black = NEARLY_BLACK * Math.abs(median(levels.slice(0, count)));
  let greys = 0;
  for (let i = 0; i < count; i++) {
    if (floors[i] < black) continue;
    levels[greys] = levels[i];
    slopes[greys++] = slopes[i];
  }
  if (greys < MIN_SAMPLES) return 0;
  const dark = nthSmallest(levels.slice(0, greys), greys / 4);
  let darks = 0;
  for (let i = 0; i < greys; i++) if (levels[i] <= dark) slopes[darks++] = slopes[i];
  return (median(slopes.subarray(0, darks)) / RAYLEIGH_MEDIAN) * BEAM_SIGMA_PX * (beamPx / BEAM_PX);
}

/** The finite pixels on a lattice, or those of them near the border. */
function sampleOf(
  { width, height, pixels }: Raster,
  stride: number,
  bandShare = 0.5,
): Float32Array {
  const [columns, rows] = [lattice(width, stride), lattice(height, stride)];
  const isNearEnd = (at: number, length: number): boolean =>
    Math.min(at, length - 1 - at) < bandShare * length;
  const outerColumns = columns.filter((x) => isNearEnd(x, width));
  const values = new Float32Array(columns.length * rows.length);
  let length = 0;
  for (const y of rows) {
    const taken = isNearEnd(y, height) ? columns : outerColumns;
    for (let i = 0; i < taken.length; i++) {
      const value = pixels[y * width + taken[i]];
      if (Number.isFinite(value)) values[length++] = value;
    }
  }
  return values.subarray(0, length);
}

/** Counted from both ends, so that a mirrored image gives the same sample. */
function lattice(length: number, stride: number): number[] {
  const places: number[] = [];
  for (let at = 0; 2 * at < length; at += stride) places.push(at);
  return [...new Set([...places, ...places.map((at) => length - 1 - at)])];
}

const strideFor = ({ pixels }: Raster, samples: number): number =>
  Math.ceil(Math.sqrt(pixels.length / samples));

function depthsBelow(values: Float32Array, level: number): Float32Array {
  const depths = new Float32Array(values.length);
  let length = 0;
  for (let i = 0; i < values.length; i++)
    if (values[i] < level) depths[length++] = level - values[i];
  return depths.subarray(0, length);
}

function shareUpTo(values: Float32Array, level: number): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (values[i] <= level) count++;
  return count / values.length;
}

const median = (values: Float32Array): number => nthSmallest(values, values.length / 2);
