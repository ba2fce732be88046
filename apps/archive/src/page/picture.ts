import { estimateNoise, frame, type Compass, type SkyImage } from '#imaging';
import type { PictureJson, PictureKind } from './picture.types.js';

/** More than a screen shows. The FITS download has the rest. */
const LARGEST_SIDE_PX = 1024;

const FIRST_ROW_AT_BOTTOM: Compass = { north: [0, 1], east: [-1, 0] };
const FIRST_ROW_AT_TOP: Compass = { north: [0, -1], east: [-1, 0] };

/** Without a WCS, an image that knows its scale is FITS, and any other is taken for a PNG. */
const conventionFor = ({ pixelArcsec }: SkyImage): Compass =>
  pixelArcsec === undefined ? FIRST_ROW_AT_TOP : FIRST_ROW_AT_BOTTOM;

export function toPicture(image: SkyImage, kind: PictureKind): PictureJson {
  const isLarge = Math.max(image.width, image.height) > LARGEST_SIDE_PX;
  const raster = isLarge ? frame(image, LARGEST_SIDE_PX) : image;
  const { width, height, pixels } = raster;
  return {
    width,
    height,
    pixels: Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength).toString('base64'),
    pixelArcsec: image.pixelArcsec ?? null,
    beamArcsec: image.beamArcsec ?? null,
    ...(image.compass ?? conventionFor(image)),
    oriented: image.compass !== undefined,
    noise: kind === 'original' ? estimateNoise(raster) : null,
  };
}
