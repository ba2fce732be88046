import { blur } from '#cosfire';
import { findIslands, type Island, type Raster } from '#imaging';
import { BEAM_AREA_PX, BEAM_PX } from './beam.js';
import { type Ellipse, ellipseOf, type Emission, emissionAt } from './emission.js';

/** One island of emission. A galaxy is one of these or several. */
export interface Part {
  readonly island: Island;
  readonly emission: Emission;
  readonly ellipse: Ellipse;
  /** The brightest pixel and the sum of all, above the background. */
  readonly peak: number;
  readonly flux: number;
  /** The flux over that of a point source with the same peak. */
  readonly beams: number;
}

export interface Cut {
  /** Emission counts where it is above this, or on average above half of it. */
  readonly level: number;
  readonly noise: number;
}

/** With the beam, this makes a resolution of 2.3 beams. */
const WIDE_SIGMA_PX = 2.7;
/** Noise alone reaches this once in tens of thousands of beams. */
const REAL_PEAK_SIGMAS = 4.5;
/** A fainter island is real if its flux is this far above the noise in a sum over its area. */
const REAL_FLUX_SIGMAS = 7;
/** In a picture with no noise left, an island smaller than a beam was noise. */
const MIN_NOISELESS_PIXELS = 11;

/**
 * Emission with the noise taken out, in two layers: what is above the cut, as it is, and what is
 * below, smoothed. Smoothing finds faint and wide emission, and the cap keeps it from spreading what
 * is bright.
 */
export function emissionMap(sky: Raster, level: number): Raster {
  const { width, height, pixels } = sky;
  const capped = new Float32Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) {
    const value = pixels[at];
    capped[at] = value > level ? level : value < -level ? -level : value;
  }
  const map = blur({ width, height, pixels: capped }, WIDE_SIGMA_PX);
  const wide = map.pixels;
  for (let at = 0; at < pixels.length; at++) {
    const value = pixels[at];
    const smooth = wide[at] > level / 2 && !Number.isNaN(value) ? wide[at] - level / 2 : 0;
    wide[at] = value > level ? smooth + value - level : smooth;
  }
  return map;
}

/** The islands of emission that noise cannot explain. */
export function findParts(sky: Raster, { level, noise }: Cut): Part[] {
  const map = emissionMap(sky, level);
  const parts: Part[] = [];
  for (const island of findIslands(map, 0, noise > 0 ? BEAM_PX : MIN_NOISELESS_PIXELS)) {
    let [peak, flux] = [0, 0];
    for (let i = 0; i < island.length; i++) {
      peak = Math.max(peak, sky.pixels[island[i]]);
      flux += sky.pixels[island[i]];
    }
    const fluxNoise = noise * Math.sqrt(island.length * BEAM_AREA_PX);
    if (peak < REAL_PEAK_SIGMAS * noise && flux < REAL_FLUX_SIGMAS * fluxNoise) continue;
    const emission = emissionAt(map, island);
    const beams = flux / peak / BEAM_AREA_PX;
    parts.push({ island, emission, ellipse: ellipseOf(emission), peak, flux, beams });
  }
  return parts;
}
