import type { PictureJson } from '../../../src/page/picture.types.js';

export interface Picture extends Omit<PictureJson, 'pixels'> {
  pixels: Float32Array;
  peak: number;
}

const SMALLEST_FIELD_PX = 40;
const FIELD_MARGIN = 1.3;

export function decodePicture(json: PictureJson): Picture {
  const text = atob(json.pixels);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const pixels = new Float32Array(bytes.buffer);
  const peak = pixels.reduce(
    (most, value) => (value > most && value < Infinity ? value : most),
    -Infinity,
  );
  return { ...json, pixels, peak };
}

export const wholeFieldPx = ({ width, height }: Picture): number => Math.max(width, height);

/** The side of a square about the centre that holds all of a cleaned cutout's emission. */
export function fittedFieldPx(picture: Picture): number {
  const { width, height, pixels } = picture;
  let reachPx = 0;
  pixels.forEach((value, index) => {
    if (!(value > 0)) return;
    const across = Math.abs((index % width) + 0.5 - width / 2);
    const along = Math.abs(Math.floor(index / width) + 0.5 - height / 2);
    reachPx = Math.max(reachPx, across, along);
  });
  return Math.min(wholeFieldPx(picture), Math.max(SMALLEST_FIELD_PX, 2 * reachPx * FIELD_MARGIN));
}
