import { gaussianTaps } from '#cosfire';
import type { Raster } from '#imaging';
import { type Instance, instantiate } from '#wasm';
import { BEAM_AREA_PX, BEAM_PX } from './beam.js';
import { type Ellipse, ellipseOf, type Emission } from './emission.js';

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

/** The exports of ../../assembly, where each is described. */
interface Functions {
  blurRows(sky: number, row: number, target: number, ...rest: Smoothing): void;
  mapEmission(sky: number, rows: number, map: number, ...rest: Smoothing): void;
  nextIsland(map: number, width: number, height: number, from: number, members: number): number;
}
type Smoothing = [width: number, height: number, level: number, taps: number, radius: number];

const OVERRUN_BYTES = 32;
let shared: Instance<Functions> | undefined;

/** The islands of emission that noise cannot explain. */
export function findParts(sky: Raster, { level, noise }: Cut): Part[] {
  const kernel = (shared ??= instantiate<Functions>('detector'));
  const { run, arena } = kernel;
  const { width, height, pixels } = sky;
  return arena.scoped(() => {
    const mapAt = emissionMap(kernel, sky, level);
    const membersAt = arena.allocate(pixels.byteLength);
    const map = arena.view(Float32Array, mapAt, pixels.length);
    const members = arena.view(Int32Array, membersAt, pixels.length);
    const parts: Part[] = [];
    for (
      let from = 0, size;
      (size = run.nextIsland(mapAt, width, height, from, membersAt)) > 0;
      from = members[0]
    ) {
      if (size < (noise > 0 ? BEAM_PX : MIN_NOISELESS_PIXELS)) continue;
      let peak = 0;
      let flux = 0;
      for (let i = 0; i < size; i++) {
        peak = Math.max(peak, pixels[members[i]]);
        flux += pixels[members[i]];
      }
      const fluxNoise = noise * Math.sqrt(size * BEAM_AREA_PX);
      if (peak < REAL_PEAK_SIGMAS * noise && flux < REAL_FLUX_SIGMAS * fluxNoise) continue;
      const emission = emissionFrom(map, width, members.subarray(0, size));
      parts.push({
        emission,
        ellipse: ellipseOf(emission),
        peak,
        flux,
        beams: flux / peak / BEAM_AREA_PX,
        blurring: 1 + (2 * noise) / peak,
      });
    }
    return parts;
  });
}

/**
 * The address of the emission with the noise taken out, in two layers: what is above the cut, as it
 * is, and what is below, smoothed. Smoothing finds faint and wide emission, and a cap at the cut keeps
 * it from spreading what is bright.
 */
function emissionMap(
  { run, arena }: Instance<Functions>,
  { width, height, pixels }: Raster,
  level: number,
): number {
  const radius = WIDE_TAPS.length - 1;
  const smoothing: Smoothing = [width, height, level, arena.copyIn(WIDE_TAPS), radius];
  const sky = arena.copyIn(pixels);
  const row = arena.allocateFilled(4 * (width + 2 * radius) + OVERRUN_BYTES, 0) + 4 * radius;
  const rows =
    arena.allocateFilled(4 * width * (height + 2 * radius) + OVERRUN_BYTES, 0) + 4 * radius * width;
  const map = arena.allocate(pixels.byteLength + OVERRUN_BYTES);
  run.blurRows(sky, row, rows, ...smoothing);
  run.mapEmission(sky, rows, map, ...smoothing);
  return map;
}

/** The flood left the island's values negative. */
function emissionFrom(map: Float32Array, width: number, island: Int32Array): Emission {
  const emission = { x: [] as number[], y: [] as number[], values: [] as number[] };
  for (let i = 0; i < island.length; i++) {
    const row = (island[i] / width) | 0;
    emission.x.push(island[i] - row * width);
    emission.y.push(row);
    emission.values.push(-map[island[i]]);
  }
  return emission;
}
