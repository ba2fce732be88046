import { clean, frame, type Raster, type SkyImage } from '#imaging';
import type { Recipe } from '../recipe.js';
import { blankZeroPadding, fillStrayBlanks } from '../source/blanks.js';
import { centralSource } from './central-source.js';
import { isMostlyBlank, touchesEdge } from './flags.js';
import { matchSampling, type Sampling } from './sampling.js';

export interface ReleasedCleaning {
  /** The source on a zero background with its peak at 1, or undefined if there is none. */
  readonly cleaned: Raster | undefined;
  readonly flags: string[];
  readonly resampling: string | null;
  /** The scale of `cleaned`, where the image gave one. */
  readonly pixelArcsec?: number;
  readonly beamArcsec?: number;
}

export const RELEASED_FLAGS = ['blanked', 'edge', 'faint'];

/** Under this, the shape above the 3σ cut is mostly that of the noise. */
const FAINT_PEAK_SIGMAS = 6.5;

/** The cleaning of the recipes `paper` and `survey`, which must never change. Without a `sampling` the image keeps its own scale. */
export function cleanAsReleased(
  original: SkyImage,
  { framePx, cleaning }: Recipe,
  sampling: Sampling | null = null,
): ReleasedCleaning {
  const isCentral = cleaning === 'central-source';
  const unpadded = isCentral ? blankZeroPadding(original) : original;
  const { image, resampling } = sampling
    ? matchSampling(unpadded, sampling, framePx)
    : { image: unpadded, resampling: null };
  const framed = isCentral ? fillStrayBlanks(frame(image, framePx)) : frame(image, framePx);
  const source = isCentral
    ? centralSource(framed)
    : { cleaned: clean(framed), peakSigmas: Infinity };

  const flags: string[] = [];
  if (isMostlyBlank(image, framePx)) flags.push('blanked');
  if (source?.cleaned && touchesEdge(source.cleaned, framed)) flags.push('edge');
  if (source && source.peakSigmas < FAINT_PEAK_SIGMAS) flags.push('faint');
  const { pixelArcsec, beamArcsec } = image;
  return { cleaned: source?.cleaned, flags, resampling, pixelArcsec, beamArcsec };
}
