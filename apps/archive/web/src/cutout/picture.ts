import type { Field, IllustrationJson, PictureJson, Point, RasterJson, Spot } from '#archive/page';

export interface Raster {
  width: number;
  height: number;
  pixels: Float32Array;
}

export interface Picture extends Omit<PictureJson, 'pixels'>, Raster {
  /** The brightest pixel of the close-up, so that a bright neighbour does not dim the source. */
  peak: number;
}

export interface TellingFilter {
  name: string;
  sigmas: number;
  picture: Raster;
  spots: Spot[];
}

export interface Illustration {
  mask: Raster;
  filters: TellingFilter[];
}

function decodeRaster({ width, height, pixels }: RasterJson): Raster {
  const text = atob(pixels);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return { width, height, pixels: new Float32Array(bytes.buffer) };
}

function peakWithin({ width, pixels }: Raster, { centre: [x, y], sidePx }: Field): number {
  const isWithin = (index: number): boolean =>
    Math.abs((index % width) + 0.5 - x) <= sidePx / 2 &&
    Math.abs(Math.floor(index / width) + 0.5 - y) <= sidePx / 2;
  return pixels.reduce(
    (most, value, index) => (value > most && value < Infinity && isWithin(index) ? value : most),
    -Infinity,
  );
}

export function decodePicture(json: PictureJson): Picture {
  const raster = decodeRaster(json);
  return { ...json, ...raster, peak: peakWithin(raster, json.closeUp) };
}

export const decodeIllustration = ({ mask, filters }: IllustrationJson): Illustration => ({
  mask: decodeRaster(mask),
  filters: filters.map((filter) => ({ ...filter, picture: decodeRaster(filter.picture) })),
});

export const wholeField = ({ width, height }: Raster): Field => ({
  centre: [width / 2, height / 2],
  sidePx: Math.max(width, height),
});

const RADIANS = Math.PI / 180;

type Placed = Pick<Picture, 'width' | 'height' | 'centre' | 'pixelArcsec' | 'north' | 'east'>;

/** The ICRS position of a place in a picture, on the plane that touches the sky at its middle. */
export function skyPositionAt(
  { width, height, centre, pixelArcsec, north, east }: Placed,
  [column, row]: Point,
): { ra: number; dec: number } | undefined {
  if (!centre || !pixelArcsec) return undefined;
  const along = ([x, y]: Point): number =>
    (((column - width / 2) * x + (row - height / 2) * y) * pixelArcsec * RADIANS) / 3600;
  const [sin, cos] = [Math.sin(centre.dec * RADIANS), Math.cos(centre.dec * RADIANS)];
  const outward = cos - along(north) * sin;
  const ra = centre.ra + Math.atan2(along(east), outward) / RADIANS;
  const dec = Math.atan2(sin + along(north) * cos, Math.hypot(along(east), outward)) / RADIANS;
  return { ra: (ra + 360) % 360, dec };
}
