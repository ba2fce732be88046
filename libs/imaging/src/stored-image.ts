import type { Beam } from './fits/beam.js';
import type { Header } from './fits/header.js';
import type { Values } from './fits/samples.js';
import type { Raster, SkyImage } from './raster.js';
import { copyOverlap, overlap, type Region, wholeOf } from './region.js';
import type { SkyMapping } from './sky/read-wcs.js';
import { compassAt, pixelToSky } from './sky/wcs.js';

/** Which image of a FITS file to read. */
export interface ImageChoice {
  /** A number, where the primary HDU is 0, or an EXTNAME. By default, the first with an image. */
  readonly hdu?: number | string;
  /** Counted from 0. A cube needs one. */
  readonly plane?: number;
}

/** Reads a region that lies wholly inside the image, at the file's own precision. */
export type RegionReader = (region: Region) => Values;

/** An image whose header has been read, and whose pixels are read on demand. */
export interface StoredImage extends SkyMapping {
  readonly format: 'fits' | 'png' | 'jpeg';
  readonly width: number;
  readonly height: number;
  readonly readRegion: RegionReader;
  readonly beam?: Beam;
  readonly observedAt?: Date;
  readonly fits?: {
    readonly header: Header;
    readonly hdu: number;
    readonly imageAxes: readonly [number, number];
    readonly planes: number;
    readonly bitpix?: number;
    readonly compression?: string;
  };
}

const SAFE_EXPONENT = 100;

/** The region must meet the image. What it holds beyond the image is blank. */
export function readRaster(image: StoredImage, region: Region): Raster {
  const { width, height } = region;
  const inside = overlap(region, wholeOf(image));
  const values = narrow(image.readRegion(inside));
  if (values.length === width * height) return { width, height, pixels: values };

  const pixels = new Float32Array(width * height).fill(NaN);
  copyOverlap(values, inside, pixels, region);
  return { width, height, pixels };
}

/** Doubles beyond the range of 32-bit floats are scaled by a power of two, which keeps the shape. */
function narrow(values: Values): Float32Array {
  if (values instanceof Float32Array) return values;
  let peak = 0;
  for (const value of values) if (Math.abs(value) > peak) peak = Math.abs(value);
  const exponent = Math.round(Math.log2(peak));
  if (!Number.isFinite(exponent) || Math.abs(exponent) <= SAFE_EXPONENT) {
    return new Float32Array(values);
  }
  return new Float32Array(values.map((value) => value / 2 ** (exponent - 1)));
}

export function skyOf(image: StoredImage): Omit<SkyImage, keyof Raster> {
  const { width, height, wcs, pixelArcsec, beam, observedAt } = image;
  const centre = wcs && pixelToSky(wcs, [(width - 1) / 2, (height - 1) / 2]);
  return {
    centre,
    compass: wcs && centre && compassAt(wcs, centre),
    pixelArcsec,
    beamArcsec: beam && Math.sqrt(beam.majorArcsec * beam.minorArcsec),
    observedAt,
  };
}
