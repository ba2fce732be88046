import type { Cards } from './fits/header.js';

/** Pixels in the order stored, row after row. A blank pixel is NaN. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Float32Array;
}

/** ICRS degrees. */
export interface SkyPosition {
  readonly ra: number;
  readonly dec: number;
}

/** Unit vectors, as [columns, rows], towards ICRS north and east. */
export interface Compass {
  readonly north: readonly [number, number];
  readonly east: readonly [number, number];
}

/** As [column, row], where the first pixel's centre is [0, 0]. */
export type PixelPosition = readonly [number, number];

export type BeamOrigin = 'header' | 'beams-table' | 'comment' | 'given' | 'estimated';

/** How an elliptical beam lies on the pixels. */
export interface BeamShape {
  /** The major axis over the minor. */
  readonly axisRatio: number;
  /** Of the major axis, from the direction of rising columns towards that of rising rows. */
  readonly angleRadians: number;
}

/** A raster with what its file says of the sky. */
export interface SkyImage extends Raster {
  readonly centre?: SkyPosition;
  readonly compass?: Compass;
  readonly pixelArcsec?: number;
  /** Full width at half maximum: the geometric mean of the beam's two axes. */
  readonly beamArcsec?: number;
  readonly beamFrom?: BeamOrigin;
  readonly beamShape?: BeamShape;
  /** The standard deviation of the noise, in the pixels' unit, if the sender or the field gave it. */
  readonly noise?: number;
  /** What a pixel value of 1 is in Jy per beam, if the image has such a unit. */
  readonly unitJyPerBeam?: number;
  /** Where the source was said to be. By default, the middle of the image. */
  readonly target?: PixelPosition;
  /** Other rows of the same field that came first. One galaxy alerts only under its first row. */
  readonly earlierTargets?: readonly PixelPosition[];
  readonly observedAt?: Date;
  /** The cards of a FITS header that say where the image lies and what it shows. */
  readonly cards?: Cards;
}
