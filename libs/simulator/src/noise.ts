import { Random } from '#detector';
import type { Raster } from '#imaging';
import { gaussianProfile, type Sampling } from './render.js';

/** FIRST's usual noise. */
export const NOISE_JY_PER_BEAM = 0.00016;

// Noise is drawn on a lattice fixed to the sky and smoothed onto the pixels, so that the same field
// has the same noise at any pixel size.
const CELLS_PER_BEAM = 3;
const GRAIN_SIGMA_CELLS = 0.8;
const STRIPE_SIGMA_CELLS = 1.8;
const MARGIN_CELLS = 4;

/** The three arms of the VLA leave three sets of stripes, which hold this share of the variance. */
const STRIPE_SHARE = 0.27;
const STRIPE_SETS = 3;
const STRIPE_SAMPLES_PER_CELL = 4;

/** Looking a deviate up is several times faster than drawing it. Both signs keep the mean at zero. */
const DEVIATES = ((random: Random): Float32Array => {
  const half = Array.from({ length: 2048 }, () => random.normal());
  return Float32Array.from([...half, ...half.map((deviate) => -deviate)]);
})(new Random(0));

function whiteNoise(width: number, height: number, random: Random): Raster {
  const pixels = new Float32Array(width * height);
  for (let index = 0; index < pixels.length; index++) {
    pixels[index] = DEVIATES[random.integer(DEVIATES.length)];
  }
  return { width, height, pixels };
}

/** Smooths each row onto `count` points `stepCells` apart at unchanged variance, and transposes. */
function smoothRows(input: Raster, count: number, stepCells: number, sigmaCells: number): Raster {
  const { width, height, pixels } = input;
  const output = new Float32Array(count * height);
  for (let point = 0; point < count; point++) {
    const centre = (point - (count - 1) / 2) * stepCells;
    const { first, values: taps } = gaussianProfile(centre, sigmaCells, width, 3);
    const gain = 1 / Math.sqrt(taps.reduce((sum, tap) => sum + tap * tap, 0));
    for (let row = 0; row < height; row++) {
      let sum = 0;
      for (let tap = 0; tap < taps.length; tap++)
        sum += taps[tap] * pixels[row * width + first + tap];
      output[point * height + row] = gain * sum;
    }
  }
  return { width: height, height: count, pixels: output };
}

function addStripes(noise: Raster, cellsPerPx: number, random: Random): void {
  const { width: sizePx, pixels } = noise;
  const firstArm = random.uniform(0, Math.PI);
  const cells = Math.round(1.5 * sizePx * cellsPerPx) + 2 * MARGIN_CELLS;
  const lines = whiteNoise(cells, STRIPE_SETS, random);
  const count = cells * STRIPE_SAMPLES_PER_CELL;
  const profiles = smoothRows(lines, count, 1 / STRIPE_SAMPLES_PER_CELL, STRIPE_SIGMA_CELLS).pixels;

  const strength = Math.sqrt(STRIPE_SHARE / (1 - STRIPE_SHARE) / STRIPE_SETS);
  for (let set = 0; set < STRIPE_SETS; set++) {
    const radians = firstArm + (set * Math.PI) / STRIPE_SETS;
    const perColumn = STRIPE_SAMPLES_PER_CELL * cellsPerPx * Math.cos(radians);
    const perRow = STRIPE_SAMPLES_PER_CELL * cellsPerPx * Math.sin(radians);
    const origin = count / 2 - ((sizePx - 1) / 2) * (perColumn + perRow);
    for (let row = 0; row < sizePx; row++) {
      for (let column = 0; column < sizePx; column++) {
        const across = Math.floor(origin + row * perRow + column * perColumn);
        pixels[row * sizePx + column] += strength * profiles[across * STRIPE_SETS + set];
      }
    }
  }
}

/** A square of noise with the grain and the stripes of a FIRST map. */
export function correlatedNoise(sizePx: number, sampling: Sampling, random: Random): Raster {
  const cellsPerPx = (CELLS_PER_BEAM * sampling.pixelArcsec) / sampling.beamArcsec;
  const cells = Math.round(sizePx * cellsPerPx) + 2 * MARGIN_CELLS;
  const lattice = whiteNoise(cells, cells, random);
  const smooth = (raster: Raster): Raster =>
    smoothRows(raster, sizePx, cellsPerPx, GRAIN_SIGMA_CELLS);
  const noise = smooth(smooth(lattice));
  addStripes(noise, cellsPerPx, random);

  const scale = NOISE_JY_PER_BEAM * Math.sqrt(1 - STRIPE_SHARE);
  for (let index = 0; index < noise.pixels.length; index++) noise.pixels[index] *= scale;
  return noise;
}
