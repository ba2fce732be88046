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

/** A raster with what its file says of the sky. */
export interface SkyImage extends Raster {
  readonly centre?: SkyPosition;
  readonly compass?: Compass;
  readonly pixelArcsec?: number;
  /** Full width at half maximum: the geometric mean of the beam's two axes. */
  readonly beamArcsec?: number;
  readonly observedAt?: Date;
}
