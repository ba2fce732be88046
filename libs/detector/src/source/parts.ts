import { gaussianTaps } from '#cosfire';
import type { KernelRaster } from '#imaging';
import { kernel } from '../kernel.js';
import { BEAM_AREA_PX, BEAM_PX } from './beam.js';
import type { Ellipse } from './ellipse.js';
import { Emission } from './emission.js';

/** One island of emission. A galaxy is one of these or several. */
export interface Part {
  readonly emission: Emission;
  readonly ellipse: Ellipse;
  /** The brightest pixel and the sum of all, above the background. */
  readonly peak: number;
  readonly flux: number;
  /** The flux over that of a point source with the same peak. */
  readonly beams: number;
  /** How much wider noise alone may make it look, as a factor. */
  readonly blurring: number;
}

export interface Cut {
  /** Emission counts where it is above this, or on average above half of it. */
  readonly level: number;
  readonly noise: number;
}

/** With the beam, this makes a resolution of 2.3 beams. */
const WIDE_TAPS = Float32Array.from(gaussianTaps(2.65));
/** Noise alone reaches this once in a million beams. */
const REAL_PEAK_SIGMAS = 5;
/** A fainter island is real if its flux is this far above the noise in a sum over its area. */
const REAL_FLUX_SIGMAS = 7;
/** In a picture with no noise left, an island smaller than a beam was noise. */
const MIN_NOISELESS_PIXELS = 11;

/** The islands of emission that noise cannot explain. */
export function findParts(sky: KernelRaster, { level, noise }: Cut): Part[] {
  const { run, arena } = kernel;
  const map = run.emissionMap(sky.address, level, arena.copyIn(WIDE_TAPS), WIDE_TAPS.length - 1);
  const islands = Emission.islands(
    run.takeIslands(map, noise > 0 ? BEAM_PX : MIN_NOISELESS_PIXELS),
  );
  const parts: Part[] = [];
  for (const emission of islands) {
    const sums = run.peakAndSum(emission.address, sky.address);
    const peak = arena.doubleAt(sums, 0);
    const flux = arena.doubleAt(sums, 1);
    const fluxNoise = noise * Math.sqrt(emission.count * BEAM_AREA_PX);
    if (peak < REAL_PEAK_SIGMAS * noise && flux < REAL_FLUX_SIGMAS * fluxNoise) continue;
    parts.push({
      emission,
      ellipse: emission.ellipse,
      peak,
      flux,
      beams: flux / peak / BEAM_AREA_PX,
      blurring: 1 + (2 * noise) / peak,
    });
  }
  return parts;
}
