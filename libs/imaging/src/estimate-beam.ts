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
  const sky = measureSky(raster.pixels);
  if (!sky) return undefined;
  const ofNoise = sky.spread > 0 ? noiseWidthPx(raster, sky) : undefined;
  const ofSources = narrowestSourcesPx(raster, sky);
  if (ofSources === undefined) return ofNoise;
  if (ofNoise === undefined) return ofSources <= WIDEST_UNCONFIRMED_PX ? ofSources : undefined;
  if (ofSources > UNRESOLVED_SPREAD * ofNoise) return ofNoise;
  return ofSources > ofNoise ? Math.sqrt(ofSources * ofNoise) : ofSources;
}

/** The spread comes from below the median, where sources do not reach. */
function measureSky(pixels: Float32Array): Sky | undefined {
  const samples = new Float32Array(Math.min(LEVEL_SAMPLES, pixels.length));
  let count = 0;
  for (let i = 0; i < samples.length; i++) {
    // Steps of the golden ratio cover the image evenly, whatever its width.
    const value = pixels[Math.floor(((i * 0.6180339887) % 1) * pixels.length)];
    if (Number.isFinite(value)) samples[count++] = value;
  }
  if (count === 0) return undefined;
  const sorted = samples.subarray(0, count).sort();
  const [level, low] = [sorted[count >> 1], sorted[Math.floor(0.16 * count)]];
  const isClipped = sorted[0] === sorted[Math.floor(0.03 * count)];
  return isClipped ? { level: sorted[0], spread: 0 } : { level, spread: level - low };
}

/**
 * Compares differences over one pixel and over two, which a slope or a stripe hardly changes.
 * Where neighbours correlate by ρ, their mean squares stand as 1 − ρ to 1 − ρ⁴.
 */
function noiseWidthPx({ width, height, pixels }: Raster, sky: Sky): number | undefined {
  const limit = SKY_SIGMAS * sky.spread;
  const stride = Math.ceil(Math.sqrt(pixels.length / CORRELATION_SAMPLES));
  const { level } = sky;
  let [near, far, count] = [0, 0, 0];
  for (const step of [1, width]) {
    for (let y = 1; y < height - 1; y += stride) {
      for (let at = y * width + 1; at < (y + 1) * width - 1; at += stride) {
        const before = pixels[at - step];
        const here = pixels[at];
        const after = pixels[at + step];
        if (!(Math.abs((before + here + after) / 3 - level) < limit)) continue;
        near += ((here - before) ** 2 + (after - here) ** 2) / 2;
        far += (after - before) ** 2;
        count++;
      }
    }
  }
  if (count < LEAST_SKY_SAMPLES) return undefined;
  let rho = 1;
  for (let round = 0; round < 8; round++) {
    rho -= (1 + rho + rho ** 2 + rho ** 3 - far / near) / (1 + 2 * rho + 3 * rho ** 2);
  }
  const widthPx = CLEAN_OVER_DIRTY * Math.sqrt((4 * Math.LN2) / -Math.log(rho));
  return isBeamWide(widthPx) ? Math.max(widthPx, FINEST_GRAIN_PX) : undefined;
}

function narrowestSourcesPx(raster: Raster, sky: Sky): number | undefined {
  const { pixels } = raster;
  const rise =
    sky.spread > 0 ? PEAK_SIGMAS * sky.spread : CLIPPED_PEAK_SHARE * (highest(pixels) - sky.level);
  const sources = findPeaks(raster, sky.level + rise)
    .map((at) => ({ px: widthAt(raster, at, sky), error: sky.spread / (pixels[at] - sky.level) }))
    .filter(({ px }) => isBeamWide(px));
  // Noise narrows some faint sources, which must not set the limit for the rest.
  const narrowest = sources.reduce((px, s) => Math.min(px, s.px * (1 + 2 * s.error)), Infinity);
  const widths = sources.map(({ px }) => px).filter((px) => px <= UNRESOLVED_SPREAD * narrowest);
  return widths.sort((a, b) => a - b)[(widths.length - 1) >> 1];
}

function highest(pixels: Float32Array): number {
  let most = -Infinity;
  for (let at = 0; at < pixels.length; at++) if (pixels[at] > most) most = pixels[at];
  return most;
}

function findPeaks({ width, pixels }: Raster, level: number): number[] {
  const peaks: number[] = [];
  for (let at = width + 1, end = pixels.length - width - 1; at < end; at++) {
    if (pixels[at] > level && isPeak(pixels, width, at)) peaks.push(at);
  }
  return peaks;
}

/** Of equal neighbours, only the first counts. */
function isPeak(pixels: Float32Array, width: number, at: number): boolean {
  const tops = (step: number): boolean =>
    pixels[at] > pixels[at - step] && pixels[at] >= pixels[at + step];
  return tops(1) && tops(width) && tops(width - 1) && tops(width + 1);
}

/** The short axis of the peak's outline at half its height. NaN if that leaves the image. */
function widthAt(raster: Raster, peak: number, { level }: Sky): number {
  const { width, pixels } = raster;
  const top = pixels[peak] - level;
  const [x, y] = middleOfTop(raster, peak);
  const shortAxis = (share: number): number => {
    const [a, b, c, d] = DIRECTIONS.map(([dx, dy]) => {
      const reach = (sign: number): number =>
        stepsDownTo(raster, [x, y], [sign * dx, sign * dy], level, share * top);
      return 1 / ((dx * dx + dy * dy) * (reach(1) + reach(-1)) ** 2);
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
  [x, y]: readonly [number, number],
  [dx, dy]: readonly [number, number],
  level: number,
  rise: number,
): number {
  let last = pixels[y * width + x] - level;
  for (let steps = 1; steps <= BEAM_RANGE_PX.most; steps++) {
    const [column, row] = [x + steps * dx, y + steps * dy];
    if (column < 0 || row < 0 || column >= width || row >= height) break;
    const value = pixels[row * width + column] - level;
    if (!(value >= rise)) return steps - 1 + (last - rise) / (last - value);
    last = value;
  }
  return NaN;
}
