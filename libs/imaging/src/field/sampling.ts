import { type Beam, beamWidthArcsec, roundBeam } from '../beam.js';
import { estimateBeamPx } from '../estimate-beam.js';
import { ImageError } from '../image-error.js';
import { overlap, wholeOf } from '../region.js';
import { readRaster, type StoredImage } from '../stored-image.js';
import { searchableBeamPx } from './survey.js';
import type { Target } from './targets.js';

/** FIRST, which sets the scale of the recipes of 0.1.0: 150 pixels across 50 beams of 5.4″. */
const FIRST = { sizePx: 150, beamPx: 3, beamArcsec: 5.4 };
const WIDEST_FIXED_FRAME_PX = 480;
/** As 32-bit floats, this still fits a message. */
const WIDEST_CUTOUT_PX = 2000;
/** Empty sky on each side of a source: so many beams, or for a giant a share of its extent. */
const SKY = { beams: 8.5, share: 0.4 };
const BEAM_WINDOW_PX = 256;

/** A field's beam, as finding and cutting use it. */
export interface Sampling {
  /** Undefined if the field has no pixel size to state it by, or if it could not be estimated. */
  readonly beam: Beam | undefined;
  readonly beamPx: number;
}

/** `stated` is the file's beam or the user's. Without one it is estimated, or taken to be FIRST's. */
export function samplingOf(image: StoredImage, stated: Beam | undefined): Sampling {
  const { pixelArcsec } = image;
  const px = stated && pixelArcsec ? beamWidthArcsec(stated) / pixelArcsec : estimateAcross(image);
  return {
    beam: stated ?? (px && pixelArcsec ? roundBeam(px * pixelArcsec, 'estimated') : undefined),
    beamPx: searchableBeamPx(px),
  };
}

/** The median of up to nine windows spread over the field. */
function estimateAcross(image: StoredImage): number | undefined {
  const starts = (length: number): number[] => {
    const count = Math.min(Math.max(Math.floor(length / BEAM_WINDOW_PX), 1), 3);
    const centre = (i: number): number => ((i + 1) * length) / (count + 1);
    return Array.from({ length: count }, (_, i) => Math.round(centre(i) - BEAM_WINDOW_PX / 2));
  };
  const estimateAt = (left: number, top: number): number | undefined => {
    const window = { left, top, width: BEAM_WINDOW_PX, height: BEAM_WINDOW_PX };
    try {
      return estimateBeamPx(readRaster(image, overlap(window, wholeOf(image))));
    } catch (error) {
      if (error instanceof ImageError) return undefined;
      throw error;
    }
  };
  const widths = starts(image.height).flatMap((top) =>
    starts(image.width).flatMap((left) => estimateAt(left, top) ?? []),
  );
  return widths.sort((a, b) => a - b)[widths.length >> 1];
}

/** What the recipes of 0.1.0 take in, whether they resample or not. They trust only these beams. */
export function fixedFramePx({ pixelArcsec }: StoredImage, { beam }: Sampling): number {
  const isTrusted = beam?.from === 'header' || beam?.from === 'given';
  const beamArcsec = isTrusted ? beamWidthArcsec(beam) : FIRST.beamArcsec;
  const scale = pixelArcsec === undefined ? 1 : beamArcsec / pixelArcsec / FIRST.beamPx;
  const sizePx = 2 * Math.round((FIRST.sizePx * scale) / 2);
  return Math.min(WIDEST_FIXED_FRAME_PX, Math.max(FIRST.sizePx, sizePx));
}

/** The source with empty sky around it: about 20 beams for a point. */
export function fittedSizePx(image: StoredImage, sampling: Sampling, target: Target): number {
  const { beamPx } = sampling;
  // A catalogue's size is often a width at half maximum, beyond which the source goes on.
  const listedPx = target.rows.reduce(
    (most, { sizeArcsec = 0 }) => Math.max(most, sizeArcsec / (image.pixelArcsec ?? Infinity)),
    0,
  );
  const extentPx = Math.max(target.extentPx ?? 0, listedPx, 1.5 * beamPx);
  const sizePx = 2 * Math.ceil(extentPx + Math.max(SKY.beams * beamPx, SKY.share * extentPx));
  // Where the field has nothing to tell, the cutout needs room to show its own noise and beam.
  const isInformed = target.noise !== undefined && sampling.beam && image.pixelArcsec;
  const leastPx = isInformed ? 0 : fixedFramePx(image, sampling);
  return Math.min(Math.max(sizePx, leastPx), WIDEST_CUTOUT_PX);
}
