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

/** A raster with what its file says of the sky. */
export interface SkyImage extends Raster {
  readonly centre?: SkyPosition;
  readonly pixelArcsec?: number;
  /** Full width at half maximum: the geometric mean of the beam's two axes. */
  readonly beamArcsec?: number;
}
