import { type Beam, beamShapeOf, beamWidthArcsec, withGivenBeam } from './beam.js';
import type { Header } from './fits/header.js';
import type { Values } from './fits/samples.js';
import type { SourceHints } from './fits/source-cards.js';
import { janskysPerBeam } from './fits/unit.js';
import type { PixelPosition, Raster, SkyImage, SkyPosition } from './raster.js';
import { copyOverlap, overlap, type Region, wholeOf } from './region.js';
import { ARCSEC_PER_DEGREE, isPlausibleWidth } from './sky/angles.js';
import { NARROW, type SkyMapping } from './sky/read-wcs.js';
import { compassAt, localScale, pixelDegrees, pixelToSky, skyToPixel } from './sky/wcs.js';

/** Which image of a FITS file to read. */
export interface ImageChoice {
  /** A number, where the primary HDU is 0, or an EXTNAME. By default, the first with an image. */
  readonly hdu?: number | string;
  /** Counted from 0. A cube needs one. */
  readonly plane?: number;
}

/** What a sender knows of an image beyond its file. */
export interface ImageHints {
  /** Where the source is. */
  readonly position?: SkyPosition;
  /** For an image that gives no beam. */
  readonly beamArcsec?: number;
  /** In the pixels' unit. */
  readonly noise?: number;
}

/**
 * Reads a region that lies wholly inside the image, at the file's own precision. The values may be
 * put into `space`, which spares a caller that reads block after block from allocating each.
 */
export type RegionReader = (region: Region, space?: ArrayBufferLike) => Values;

/** An image whose header has been read, and whose pixels are read on demand. */
export interface StoredImage extends SkyMapping, SourceHints {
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
export function readRaster(image: StoredImage, region: Region, space?: ArrayBufferLike): Raster {
  const { width, height } = region;
  const inside = overlap(region, wholeOf(image));
  const values = narrow(image.readRegion(inside, space));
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

/** Stands for a position that the projection does not reach, such as the far side of the sky. */
const NOWHERE: PixelPosition = [-1e9, -1e9];

export function skyOf(image: StoredImage, hints: ImageHints = {}): Omit<SkyImage, keyof Raster> {
  const { width, height, wcs, earlierTargets, observedAt } = image;
  const { position, noise = NaN } = hints;
  const middle = [(width - 1) / 2, (height - 1) / 2] as const;
  const centre = wcs && pixelToSky(wcs, middle);
  return {
    centre,
    compass: wcs && centre && compassAt(wcs, centre),
    ...scaleOf(image, withGivenBeam(image.beam, hints.beamArcsec), middle),
    noise: noise > 0 && Number.isFinite(noise) ? noise : image.noise,
    target: wcs && position ? (skyToPixel(wcs, position) ?? NOWHERE) : image.target,
    earlierTargets,
    observedAt,
  };
}

export type Scale = Pick<
  SkyImage,
  'pixelArcsec' | 'beamArcsec' | 'beamFrom' | 'beamShape' | 'unitJyPerBeam'
>;

/** Whether the pixel, the beam and the unit vary, as in a map of the whole sky. */
export const isWideField = ({ wcs }: StoredImage): boolean =>
  wcs !== undefined && !NARROW.test(wcs.projectionName);

/** The pixel, the beam and the unit at one place. */
export function scaleOf(image: StoredImage, beam: Beam | undefined, pixel: PixelPosition): Scale {
  const { wcs, fits } = image;
  const local = wcs && isWideField(image) ? localScale(wcs, pixel) : undefined;
  const degrees = local ? pixelDegrees(local) : NaN;
  const pixelArcsec = isPlausibleWidth(degrees) ? degrees * ARCSEC_PER_DEGREE : image.pixelArcsec;
  const beamArcsec = beam && beamWidthArcsec(beam);
  const beamPx = beamArcsec && pixelArcsec && beamArcsec / pixelArcsec;
  return {
    pixelArcsec,
    beamArcsec,
    beamFrom: beam?.from,
    beamShape: beam && beamShapeOf(beam, local ?? wcs?.scale),
    unitJyPerBeam: janskysPerBeam(fits?.header.text('BUNIT'), beamPx),
  };
}
