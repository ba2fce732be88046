import type { BeamOrigin } from '../raster.js';
import { blocksOf, wholeOf } from '../region.js';
import { skyOf, type StoredImage } from '../stored-image.js';

const BLOCK_PIXELS = 2 ** 20;

/** How a file is read. What it does not say is undefined. */
export interface ImageSummary {
  readonly format: string;
  readonly hdu?: number;
  readonly bitpix?: number;
  readonly compression?: string;
  readonly width: number;
  readonly height: number;
  readonly planes: number;
  /** The number of blank pixels, and the sum of the rest. */
  readonly blank: number;
  readonly sum: number;
  readonly unit?: string;
  readonly ra?: number;
  readonly dec?: number;
  readonly projection?: string;
  readonly frame?: string;
  readonly pixelArcsec?: number;
  readonly beamArcsec?: number;
  readonly beamFrom?: BeamOrigin;
  readonly beamMajorArcsec?: number;
  readonly beamMinorArcsec?: number;
  readonly beamAngleDegrees?: number;
  readonly observedAt?: Date;
  /** Why there is no position. */
  readonly note?: string;
}

export function summarise(image: StoredImage): ImageSummary {
  const { format, width, height, fits, wcs, beam } = image;
  const { centre, pixelArcsec, beamArcsec, observedAt } = skyOf(image);
  return {
    format,
    hdu: fits?.hdu,
    bitpix: fits?.bitpix,
    compression: fits?.compression,
    width,
    height,
    planes: fits?.planes ?? 1,
    ...addUp(image),
    unit: fits?.header.text('BUNIT'),
    ...centre,
    projection: wcs?.projectionName,
    frame: wcs?.frame.name,
    pixelArcsec,
    beamArcsec,
    beamFrom: beam?.from,
    beamMajorArcsec: beam?.majorArcsec,
    beamMinorArcsec: beam?.minorArcsec,
    beamAngleDegrees: beam?.angleDegrees,
    observedAt,
    note: centre ? undefined : `no position: ${image.wcsProblem ?? 'the centre is off the sky'}`,
  };
}

function addUp(image: StoredImage): { blank: number; sum: number } {
  let [blank, sum] = [0, 0];
  const rows = Math.ceil(BLOCK_PIXELS / image.width);
  for (const block of blocksOf(wholeOf(image), BLOCK_PIXELS, rows)) {
    const values = image.readRegion(block);
    for (let i = 0; i < values.length; i++) {
      if (Number.isNaN(values[i])) blank++;
      else sum += values[i];
    }
  }
  return { blank, sum };
}
