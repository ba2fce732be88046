import type { KernelRaster } from '#imaging';
import { kernel, rasterAt } from '../kernel.js';
import { BEAM_PX, BEAM_SIGMA_PX } from './beam.js';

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
export function skyLevelOf(raster: KernelRaster, beamPx: number, givenNoise?: number): SkyLevel {
  let grain: number | undefined;
  const grainOf = (): number => (grain ??= noiseFromSlopes(raster, beamPx));
  const background = backgroundOf(raster, beamPx, () => givenNoise ?? grainOf());
  if (givenNoise !== undefined) return { background, noise: givenNoise };

  const stride = strideFor(raster, MAX_SAMPLES);
  const values = sampleOf(raster, stride);
  const below = values.countBelow(background);
  const depth = below < MIN_SAMPLES ? undefined : spreadBelow(values, background, below);
  const black = (values.count - values.countAbove(background)) / values.count;
  const isClipped = below < (black * values.count) / 2;
  if (isClipped && black > CUT_PICTURE_BLACK_SHARE) return { background, noise: 0 };
  const isAmple = below * stride ** 2 >= AMPLE_SKY_BEAMS * beamPx ** 2;
  if (depth !== undefined && isAmple && !isClipped) return { background, noise: depth };

  const most = ceilingOf(values, background, black, isClipped);
  if (isClipped) {
    // As much sky lies above zero as was clipped, and 68% of it is under one standard deviation.
    const isMostlySky = black > FILLED_FRAME.blackShare && raster.count > (30 * beamPx) ** 2;
    const share = Math.min(1.68 * (isMostlySky ? Math.max(black, 0.5) : black), 1);
    const upper = values.nthSmallest(share * (values.count - 1)) - background;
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
function ceilingOf(
  values: KernelRaster,
  background: number,
  black: number,
  isClipped: boolean,
): number {
  const floor = values.least();
  const peak = values.greatest();
  const isSaturated =
    isClipped &&
    values.countAbove(floor + 0.98 * (peak - floor)) > FILLED_FRAME.flatTopShare * values.count;
  if (black >= FILLED_FRAME.blackShare && !isSaturated) return Infinity;
  const rim = values.nthSmallest(Math.min(2 * black + 0.1, 1) * (values.count - 1));
  // That is one standard deviation where half of the frame is sky, and two where none is.
  return Math.min(
    (rim - background) / (2 - 2 * black),
    (peak - background) / FILLED_FRAME.peakSigmas,
  );
}

/** An interferometer's sky is at zero, unless the frame's border is plainly flat at another level. */
function backgroundOf(raster: KernelRaster, beamPx: number, noiseOf: () => number): number {
  const border = sampleOf(raster, strideFor(raster, MAX_SAMPLES / 2), BORDER_SHARE);
  if (border.count < MIN_SAMPLES) return 0;
  const level = border.nthSmallest(border.count / 2);
  const below = border.countBelow(level);
  const spread = below > 0 ? spreadBelow(border, level, below) : 0;
  if (Math.abs(level) > 10 * spread) return level;
  const lowest = border.least();
  const isClipped = lowest <= 0 && lowest > -spread / 2;
  if (isClipped || Math.min(raster.width, raster.height) < MIN_SKY_FRAME_BEAMS * beamPx) return 0;
  return Math.abs(level) < spread / 2 || spread < 2.5 * noiseOf() ? level : 0;
}

function noiseFromSlopes({ address, count }: KernelRaster, beamPx: number): number {
  const step = Math.max(1, Math.round(beamPx / BEAM_PX));
  const stride = Math.max(1, Math.round(Math.sqrt(count / MAX_SAMPLES)), step - 1);
  const slope = kernel.run.darkSlope(address, step, stride, NEARLY_BLACK, MIN_SAMPLES);
  return (slope / RAYLEIGH_MEDIAN) * BEAM_SIGMA_PX * (beamPx / BEAM_PX);
}

/** The finite pixels on a lattice, or those of them near the border. */
const sampleOf = ({ address }: KernelRaster, stride: number, bandShare = 0.5): KernelRaster =>
  rasterAt(kernel.run.sampleLattice(address, stride, bandShare));

const strideFor = ({ count }: KernelRaster, samples: number): number =>
  Math.ceil(Math.sqrt(count / samples));

/** The standard deviation, from the median depth of the `below` values that lie under the level. */
const spreadBelow = (values: KernelRaster, level: number, below: number): number =>
  Math.fround(level - values.nthSmallest((below - 1) / 2)) / HALF_NORMAL_MEDIAN;
