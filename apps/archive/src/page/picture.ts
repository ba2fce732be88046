import { estimateNoise, frame, type Compass, type Raster, type SkyImage } from '#imaging';
import type { Field, PictureJson, PictureKind, RasterJson } from './shapes.js';

/** More than a screen shows. The FITS download has the rest. */
const LARGEST_SIDE_PX = 1024;

/** A close-up is this much wider than its source, and no narrower than a few beams. */
const CLOSE_UP_MARGIN = 1.3;
const NARROWEST_CLOSE_UP_PX = 40;

const FIRST_ROW_AT_BOTTOM: Compass = { north: [0, 1], east: [-1, 0] };
const FIRST_ROW_AT_TOP: Compass = { north: [0, -1], east: [-1, 0] };

/** Without a WCS, an image that knows its scale is FITS, and any other is taken for a PNG. */
const conventionFor = ({ pixelArcsec }: SkyImage): Compass =>
  pixelArcsec === undefined ? FIRST_ROW_AT_TOP : FIRST_ROW_AT_BOTTOM;

export const isLarge = ({ width, height }: Raster): boolean =>
  Math.max(width, height) > LARGEST_SIDE_PX;

/** The image, or its middle if it is too large to show. */
export function showable(image: SkyImage): SkyImage {
  if (!isLarge(image)) return image;
  return { ...image, ...frame(image, LARGEST_SIDE_PX), target: undefined, earlierTargets: [] };
}

export const wholeField = ({ width, height }: Raster): Field => ({
  centre: [width / 2, height / 2],
  sidePx: Math.max(width, height),
});

/** A square around the positive pixels of a cleaned cutout or a mask. */
export function fieldAround(raster: Raster): Field {
  const { width, height, pixels } = raster;
  let [left, right, top, bottom] = [width, 0, height, 0];
  pixels.forEach((value, index) => {
    if (!(value > 0)) return;
    const [column, row] = [index % width, Math.floor(index / width)];
    [left, right] = [Math.min(left, column), Math.max(right, column + 1)];
    [top, bottom] = [Math.min(top, row), Math.max(bottom, row + 1)];
  });
  if (right === 0) return wholeField(raster);
  const sidePx = CLOSE_UP_MARGIN * Math.max(right - left, bottom - top);
  return {
    centre: [(left + right) / 2, (top + bottom) / 2],
    sidePx: Math.max(NARROWEST_CLOSE_UP_PX, sidePx),
  };
}

/** The nearest field that wastes no room on what lies outside the raster. */
function fittedWithin({ centre, sidePx: wantedPx }: Field, { width, height }: Raster): Field {
  const sidePx = Math.min(wantedPx, Math.max(width, height));
  const fitted = (at: number, length: number): number =>
    sidePx >= length ? length / 2 : Math.min(Math.max(at, sidePx / 2), length - sidePx / 2);
  return { centre: [fitted(centre[0], width), fitted(centre[1], height)], sidePx };
}

export function encodeRaster({ width, height, pixels }: Raster): RasterJson {
  const bytes = Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  return { width, height, pixels: bytes.toString('base64') };
}

/** A source that fills its frame would mislead an estimate, so what the image says comes first. */
function backgroundOf(image: SkyImage): PictureJson['noise'] {
  const { median, spread } = estimateNoise(image);
  return { median: image.unitJyPerBeam ? 0 : median, spread: image.noise ?? spread };
}

export const toPicture = (image: SkyImage, kind: PictureKind, closeUp: Field): PictureJson => ({
  ...encodeRaster(image),
  kind,
  closeUp: fittedWithin(closeUp, image),
  centre: image.centre ?? null,
  pixelArcsec: image.pixelArcsec ?? null,
  beamArcsec: image.beamArcsec ?? null,
  unitJyPerBeam: image.unitJyPerBeam ?? null,
  ...(image.compass ?? conventionFor(image)),
  oriented: image.compass !== undefined,
  noise: kind === 'cleaned' ? null : backgroundOf(image),
});
