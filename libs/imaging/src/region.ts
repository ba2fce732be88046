import type { Values } from './fits/samples.js';
import type { Raster } from './raster.js';

/** A rectangle of pixels. `top` is the first of its rows in the order stored. */
export interface Region {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export const wholeOf = ({ width, height }: Pick<Raster, 'width' | 'height'>): Region => ({
  left: 0,
  top: 0,
  width,
  height,
});

/** Has no width or no height when the two do not meet. */
export function overlap(a: Region, b: Region): Region {
  const left = Math.max(a.left, b.left);
  const top = Math.max(a.top, b.top);
  const width = Math.max(0, Math.min(a.left + a.width, b.left + b.width) - left);
  const height = Math.max(0, Math.min(a.top + a.height, b.top + b.height) - top);
  return { left, top, width, height };
}

export const widen = ({ left, top, width, height }: Region, byPx: number): Region => ({
  left: left - byPx,
  top: top - byPx,
  width: width + 2 * byPx,
  height: height + 2 * byPx,
});

export function encloses(outer: Region, inner: Region): boolean {
  const { width, height } = overlap(outer, inner);
  return width === inner.width && height === inner.height;
}

/** Copies the pixels that two regions of one image share. */
export function copyOverlap(from: Values, fromRegion: Region, to: Values, toRegion: Region): void {
  const { left, top, width, height } = overlap(fromRegion, toRegion);
  if (width === 0) return;
  for (let row = top; row < top + height; row++) {
    const start = (row - fromRegion.top) * fromRegion.width + left - fromRegion.left;
    const target = (row - toRegion.top) * toRegion.width + left - toRegion.left;
    to.set(from.subarray(start, start + width), target);
  }
}

/** Covers a region with blocks of at most the given size, in row order. */
export function* blocksOf(region: Region, width: number, height: number): Generator<Region> {
  for (let top = region.top; top < region.top + region.height; top += height) {
    for (let left = region.left; left < region.left + region.width; left += width) {
      yield overlap({ left, top, width, height }, region);
    }
  }
}

/** The region must lie inside the raster. */
export function crop(raster: Raster, region: Region): Raster {
  const { width, height } = region;
  const pixels = new Float32Array(width * height);
  copyOverlap(raster.pixels, wholeOf(raster), pixels, region);
  return { width, height, pixels };
}

/** Whole numbers are the centres of pixels, so a region starts half a pixel before its first. */
export function contains(region: Region, place: readonly [number, number]): boolean {
  const x = Math.round(place[0]) - region.left;
  const y = Math.round(place[1]) - region.top;
  return x >= 0 && x < region.width && y >= 0 && y < region.height;
}
