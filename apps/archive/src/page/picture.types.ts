/** A unit vector along an image's columns and rows. */
type Direction = readonly [column: number, row: number];

export type PictureKind = 'cleaned' | 'original';

/** A cutout's pixels, with what the page needs to draw them as they lie on the sky. */
export interface PictureJson {
  width: number;
  height: number;
  /** Little-endian 32-bit floats in base64, row after row. A blank pixel is NaN. */
  pixels: string;
  pixelArcsec: number | null;
  beamArcsec: number | null;
  north: Direction;
  east: Direction;
  /** False when the directions are only the format's convention, not read from a WCS. */
  oriented: boolean;
  /** Null for a cleaned cutout, whose background is zero. */
  noise: { median: number; spread: number } | null;
}
