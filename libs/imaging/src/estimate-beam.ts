import { KernelRaster } from './kernel-raster.js';
import { kernel } from './kernel.js';
import type { Raster } from './raster.js';

/** Below this range lie bad pixels and white noise. */
const BEAM_RANGE_PX = { least: 1.7, most: 40 };
/** Ripples from a few long baselines can make the noise finer than any imager samples its beam. */
const FINEST_GRAIN_PX = 2.5;
/** With no noise to confirm it, anything wider is more likely a resolved source than the beam. */
const WIDEST_UNCONFIRMED_PX = 10;
const LEVEL_SAMPLES = 500;
const CORRELATION_SAMPLES = 2500;
const LEAST_SKY_SAMPLES = 300;
const SKY_SIGMAS = 3.5;
const PEAK_SIGMAS = 7;
/** In a picture whose noise was clipped away, fainter peaks may be the tips of that noise. */
const CLIPPED_PEAK_SHARE = 0.25;
/** Sources up to this much wider than the narrowest are taken to be unresolved as well. */
const UNRESOLVED_SPREAD = 1.3;
/** Noise is correlated as the dirty beam is, whose core is a little narrower than the clean beam. */
const CLEAN_OVER_DIRTY = 1.1;

// prettier-ignore
const DIRECTIONS = [[1, 0], [0, 1], [1, 1], [1, -1]] as const;

const isBeamWide = (px: number): boolean => px >= BEAM_RANGE_PX.least && px <= BEAM_RANGE_PX.most;

interface Sky {
  readonly level: number;
  /** Zero where the noise was clipped away. */
  readonly spread: number;
}

/**
 * The beam's full width at half maximum, for an image that gives none. No source is narrower than
 * the beam, so the narrowest sources give it, unless the noise's grain shows that they are resolved.
 */
export function estimateBeamPx(raster: Raster): number | undefined {
  const { ofNoise, ofSources } = kernel.use(() => {
    const copy = KernelRaster.copyOf(kernel, raster);
    const sky = measureSky(copy);
    return {
      ofNoise: sky && sky.spread > 0 ? noiseWidthPx(copy, sky) : undefined,
      ofSources: sky && narrowestSourcesPx(raster, brightPeaksOf(copy, sky), sky),
    };
  });
  if (ofSources === undefined) return ofNoise;
  if (ofNoise === undefined) return ofSources <= WIDEST_UNCONFIRMED_PX ? ofSources : undefined;
  if (ofSources > UNRESOLVED_SPREAD * ofNoise) return ofNoise;
  return ofSources > ofNoise ? Math.sqrt(ofSources * ofNoise) : ofSources;
}

/** The spread comes from below the median, where sources do not reach. */
function measureSky({ address, count }: KernelRaster): Sky | undefined {
  const samples = new KernelRaster(
    kernel,
    kernel.run.sampleEvenly(address, Math.min(LEVEL_SAMPLES, count)),
  );
  if (samples.count === 0) return undefined;
  const quantile = (share: number): number => samples.nthSmallest(share * samples.count);
  const floor = samples.least();
  if (floor === quantile(0.03)) return { level: floor, spread: 0 };
  const level = quantile(0.5);
  return { level, spread: level - quantile(0.16) };
}

/**
 * Compares differences over one pixel and over two, which a slope or a stripe hardly changes.
 * Where neighbours correlate by ρ, their mean squares stand as 1 − ρ to 1 − ρ⁴.
 */
function noiseWidthPx(raster: KernelRaster, { level, spread }: Sky): number | undefined {
  const stride = Math.ceil(Math.sqrt(raster.count / CORRELATION_SAMPLES));
  const sums = kernel.run.sumDifferences(raster.address, stride, level, SKY_SIGMAS * spread);
  const [near, far, count] = kernel.arena.view(Float64Array, sums, 3);
  if (count < LEAST_SKY_SAMPLES) return undefined;
  let rho = 1;
  for (let round = 0; round < 8; round++) {
    rho -= (1 + rho + rho ** 2 + rho ** 3 - far / near) / (1 + 2 * rho + 3 * rho ** 2);
  }
  const widthPx = CLEAN_OVER_DIRTY * Math.sqrt((4 * Math.LN2) / -Math.log(rho));
  return isBeamWide(widthPx) ? Math.max(widthPx, FINEST_GRAIN_PX) : undefined;
}

function brightPeaksOf(raster: KernelRaster, { level, spread }: Sky): number[] {
  const rise = spread > 0 ? PEAK_SIGMAS * spread : CLIPPED_PEAK_SHARE * (raster.greatest() - level);
  return raster.peaks(level + rise);
}

function narrowestSourcesPx(raster: Raster, peaks: number[], sky: Sky): number | undefined {
  const { pixels } = raster;
  const sources = peaks
    .map((at) => ({ px: widthAt(raster, at, sky), error: sky.spread / (pixels[at] - sky.level) }))
    .filter(({ px }) => isBeamWide(px));
  // Noise narrows some faint sources, which must not set the limit for the rest.
  const narrowest = sources.reduce((px, s) => Math.min(px, s.px * (1 + 2 * s.error)), Infinity);
  const widths = sources.map(({ px }) => px).filter((px) => px <= UNRESOLVED_SPREAD * narrowest);
  return widths.sort((a, b) => a - b)[(widths.length - 1) >> 1];
}

/** The short axis of the peak's outline at half its height. NaN if that leaves the image. */
function widthAt(raster: Raster, peak: number, { level }: Sky): number {
  const { width, pixels } = raster;
  const top = pixels[peak] - level;
  const [x, y] = middleOfTop(raster, peak);
  const shortAxis = (share: number): number => {
    const [a, b, c, d] = DIRECTIONS.map(([dx, dy]) => {
      const steps =
        stepsDownTo(raster, x, y, dx, dy, level, share * top) +
        stepsDownTo(raster, x, y, -dx, -dy, level, share * top);
      return 1 / ((dx * dx + dy * dy) * steps ** 2);
    });
    return 1 / Math.sqrt((a + b + c + d) / 4 + Math.hypot(a - b, c - d) / 2);
  };
  const at = y * width + x;
  const isLevel = (step: number): boolean => pixels[at + step] === pixels[peak];
  const isSaturated = isLevel(1) && isLevel(width);
  // A Gaussian's squared width grows by the same amount with each halving, however high its top.
  return isSaturated ? Math.sqrt(shortAxis(0.35) ** 2 - shortAxis(0.7) ** 2) : shortAxis(0.5);
}

/** A saturated peak is a plateau, and is found by its first corner. */
function middleOfTop({ width, pixels }: Raster, peak: number): [number, number] {
  let at = peak;
  for (const step of [1, width, 1]) {
    let [first, last] = [at, at];
    while (pixels[first - step] === pixels[peak]) first -= step;
    while (pixels[last + step] === pixels[peak]) last += step;
    at = first + step * Math.floor((last - first) / step / 2);
  }
  return [at % width, Math.floor(at / width)];
}

function stepsDownTo(
  { width, height, pixels }: Raster,
  x: number,
  y: number,
  dx: number,
  dy: number,
  level: number,
  rise: number,
): number {
  let last = pixels[y * width + x] - level;
  for (let steps = 1; steps <= BEAM_RANGE_PX.most; steps++) {
    const column = x + steps * dx;
    const row = y + steps * dy;
    if (column < 0 || row < 0 || column >= width || row >= height) break;
    const value = pixels[row * width + column] - level;
    if (!(value >= rise)) return steps - 1 + (last - rise) / (last - value);
    last = value;
  }
  return NaN;
}
