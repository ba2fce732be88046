import { resample, type SkyImage } from '#imaging';
import { quantile } from '../statistics.js';

/** The scale at which a model sees the sky. */
export interface Sampling {
  readonly pixelsPerBeam: number;
  /** Null if no training image gave its pixel size. */
  readonly pixelArcsec: number | null;
}

/** Resampling smooths a little, which costs more than a smaller mismatch does. */
const TOLERANCE = 0.03;
/** A header that asks for more than this, up or down, is more likely wrong than right. */
const MAX_SCALE = 30;

/** The pixel size is the median of the training images', once those with a beam are resampled. */
export function samplingOf(images: readonly SkyImage[], pixelsPerBeam: number): Sampling {
  const sizes = images.flatMap(({ pixelArcsec, beamArcsec }) => {
    if (!pixelArcsec) return [];
    return beamArcsec ? beamArcsec / pixelsPerBeam : pixelArcsec;
  });
  return { pixelsPerBeam, pixelArcsec: sizes.length > 0 ? quantile(sizes, 0.5) : null };
}

/** Matches the model's pixels per beam if the beam is known, else its pixel size, else nothing. */
export function matchSampling(
  image: SkyImage,
  sampling: Sampling,
  framePx: number,
): { image: SkyImage; resampling: string | null } {
  const { pixelArcsec, beamArcsec } = image;
  const change = pixelArcsec && scaleChange(pixelArcsec, beamArcsec, sampling);
  if (!change || Math.abs(change.scale - 1) <= TOLERANCE) return { image, resampling: null };

  const { scale, description } = change;
  const resampled = resample(image, scale, framePx);
  return {
    image: { ...resampled, pixelArcsec: pixelArcsec / scale, beamArcsec },
    resampling: description,
  };
}

function scaleChange(
  pixelArcsec: number,
  beamArcsec: number | undefined,
  model: Sampling,
): { scale: number; description: string } | undefined {
  const pixelsPerBeam = (beamArcsec ?? NaN) / pixelArcsec;
  const modelArcsec = model.pixelArcsec ?? NaN;
  const byBeam = {
    scale: model.pixelsPerBeam / pixelsPerBeam,
    description: `by beam: ${short(pixelsPerBeam)} to ${short(model.pixelsPerBeam)} pixels per beam`,
  };
  const byPixelSize = {
    scale: pixelArcsec / modelArcsec,
    description: `by pixel size: ${short(pixelArcsec)} to ${short(modelArcsec)} arcsec per pixel`,
  };
  return [byBeam, byPixelSize].find(({ scale }) => scale >= 1 / MAX_SCALE && scale <= MAX_SCALE);
}

const short = (value: number): number => Number(value.toPrecision(3));
