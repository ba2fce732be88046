import type { Raster } from '../raster.js';

export interface Noise {
  readonly median: number;
  /** Standard deviation. */
  readonly spread: number;
}

const ROUNDS = 3;
const CLIP_SIGMAS = 3;

/** The background, by sigma clipping of the finite pixels. Both figures are NaN if there are none. */
export function estimateNoise(raster: Raster): Noise {
  let kept = raster.pixels.filter(Number.isFinite).sort();
  let [median, spread] = [NaN, NaN];
  for (let round = 0; round < ROUNDS && kept.length > 0; round++) {
    let [sum, squares] = [0, 0];
    median = (kept[(kept.length - 1) >> 1] + kept[kept.length >> 1]) / 2;
    for (let i = 0; i < kept.length; i++) {
      sum += kept[i] - median;
      squares += (kept[i] - median) ** 2;
    }
    spread = Math.sqrt(squares / kept.length - (sum / kept.length) ** 2);
    let [start, end] = [0, kept.length];
    while (median - kept[start] > CLIP_SIGMAS * spread) start++;
    while (kept[end - 1] - median > CLIP_SIGMAS * spread) end--;
    kept = kept.subarray(start, end);
  }
  return { median, spread };
}
