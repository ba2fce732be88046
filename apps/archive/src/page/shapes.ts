// The JSON of the page's own routes. The page imports these types, so nothing is imported here.

/** Along an image's columns and rows. As a place, [0, 0] is the outer corner of the first pixel. */
export type Point = readonly [column: number, row: number];

/** A square part of a picture. */
export interface Field {
  centre: Point;
  sidePx: number;
}

export interface RasterJson {
  width: number;
  height: number;
  /** Little-endian 32-bit floats in base64, row after row. A blank pixel is NaN. */
  pixels: string;
}

/** The file as it was sent, the pixels that the history keeps of it, or what the detector made. */
export type PictureKind = 'sent' | 'kept' | 'cleaned';

/** A cutout's pixels, with what the page needs to draw them as they lie on the sky. */
export interface PictureJson extends RasterJson {
  kind: PictureKind;
  /** The part that holds the source. */
  closeUp: Field;
  /** The ICRS position of the picture's middle, in degrees, if a WCS gives it. */
  centre: { ra: number; dec: number } | null;
  pixelArcsec: number | null;
  beamArcsec: number | null;
  /** What a pixel value of 1 is in Jy per beam, if the image has such a unit. */
  unitJyPerBeam: number | null;
  /** Unit vectors. */
  north: Point;
  east: Point;
  /** False when the directions are only the format's convention, not read from a WCS. */
  oriented: boolean;
  /** Null for a cleaned cutout, whose background is zero. */
  noise: { median: number; spread: number } | null;
}

export interface Spot {
  at: Point;
  radiusPx: number;
  wants: 'ridge' | 'gap';
}

/** What the detector saw, in the pixels of the source's `original` picture. */
export interface IllustrationJson {
  /** 1 on what was taken as the source, and 0 elsewhere. */
  mask: RasterJson;
  filters: { name: string; sigmas: number; picture: RasterJson; spots: Spot[] }[];
}

/** A file that was dropped on the page, and is not in the history. */
export interface PreviewJson {
  picture: PictureJson;
  illustration: IllustrationJson | null;
}

export interface PageSettings {
  /** A template for the address of an optical image, or null if the monitor was given none. */
  overlayUrl: string | null;
}
