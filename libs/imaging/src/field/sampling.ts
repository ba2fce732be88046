import { beamWidthArcsec } from '../beam.js';
import type { StoredImage } from '../stored-image.js';

// FIRST, which sets the scale of the method: 150 pixels of 1.8″ across 50 beams of 5.4″.
const REFERENCE = { sizePx: 150, pixelArcsec: 1.8, beamArcsec: 5.4 };
/** As 32-bit floats, this still fits a broker's default limit of 1 MB for a message. */
const MAX_SIZE_PX = 480;

/** A field with no beam is taken to have FIRST's, as it is when its cutouts are resampled. */
function scaleOf(image: StoredImage): number {
  const { pixelArcsec, beam } = image;
  const beamArcsec = beam?.from === 'header' ? beamWidthArcsec(beam) : REFERENCE.beamArcsec;
  if (pixelArcsec === undefined) return 1;
  return beamArcsec / pixelArcsec / (REFERENCE.beamArcsec / REFERENCE.pixelArcsec);
}

/** Wide enough to fill a model's frame whether or not its recipe resamples. */
export function cutoutSizePx(image: StoredImage): number {
  const size = 2 * Math.round((REFERENCE.sizePx * scaleOf(image)) / 2);
  return Math.min(MAX_SIZE_PX, Math.max(REFERENCE.sizePx, size));
}

const BEAM_RANGE_PX = { least: 2, most: 20 };

/** For finding sources. With no beam in the header, the image is taken to be sampled as FIRST is. */
export function beamWidthPx(image: StoredImage): number {
  const width =
    (REFERENCE.beamArcsec / REFERENCE.pixelArcsec) *
    (image.beam?.from === 'header' ? scaleOf(image) : 1);
  return Math.min(BEAM_RANGE_PX.most, Math.max(BEAM_RANGE_PX.least, width));
}
