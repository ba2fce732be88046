import type { Raster } from '../raster.js';
import { withPixelSample, type Noise } from './pixel-sample.js';

const ROUNDS = 3;
const CLIP_SIGMAS = 3;

/** The background, by sigma clipping of the finite pixels. Both figures are NaN if there are none. */
export function estimateNoise({ pixels }: Raster): Noise {
  return withPixelSample(pixels, (sample) => {
    let noise = sample.measure();
    for (let round = 1; round < ROUNDS; round++) {
      sample.clip(noise.median, CLIP_SIGMAS * noise.spread);
      noise = sample.measure();
    }
    return noise;
  });
}
