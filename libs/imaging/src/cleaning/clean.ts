import type { Raster } from '../raster.js';
import { findIslands, type Island } from './islands.js';
import { estimateNoise } from './noise.js';

const DETECTION_SIGMAS = 3;
const MIN_ISLAND_PIXELS = 11;

/** The source alone on a zero background with its peak at 1, or undefined if there is no source. */
export function clean(raster: Raster): Raster | undefined {
  const { median, spread } = estimateNoise(raster);
  const islands = findIslands(raster, median + DETECTION_SIGMAS * spread, MIN_ISLAND_PIXELS);
  return isolate(raster, islands, median);
}

/** Zeroes all but the islands, takes the background from those and divides by their peak. */
export function isolate(
  { width, height, pixels }: Raster,
  islands: readonly Island[],
  background: number,
): Raster | undefined {
  let peak = background;
  for (const island of islands) {
    for (let i = 0; i < island.length; i++) peak = Math.max(peak, pixels[island[i]]);
  }
  if (!(peak > background)) return undefined;

  const source = new Float32Array(pixels.length);
  for (const island of islands) {
    for (let i = 0; i < island.length; i++) {
      source[island[i]] = (pixels[island[i]] - background) / (peak - background);
    }
  }
  return { width, height, pixels: source };
}
