import { estimateNoise, findIslands, isolate, type Noise, type Raster } from '#imaging';
import { quantile } from '../statistics.js';
import { centralGroup, measureComponent, type Component } from './components.js';

export interface CentralSource {
  /** What rises above the cutting level, with its peak at 1. */
  readonly cleaned: Raster;
  /** Infinite for an image whose noise was clipped away. */
  readonly peakSigmas: number;
}

const CUT_SIGMAS = 3;
const MIN_ISLAND_PIXELS = 11;
/** An island is noise unless it is this high or this large. */
const REAL_ISLAND = { peakSigmas: 5, pixels: 40 };
/** Below this share of the peak lie the sidelobes of a bright source. */
const DYNAMIC_RANGE = 0.007;
/** The share of a normal distribution below one standard deviation. */
const ONE_SIGMA_SHARE = 0.8413;

/** The galaxy at the centre of the frame without its neighbours, or undefined if there is none. */
export function centralSource(raster: Raster, noise = noiseOf(raster)): CentralSource | undefined {
  const noiseLevel = noise.median + CUT_SIGMAS * noise.spread;
  const aboveNoise = groupAbove(raster, noiseLevel, noise);
  const height = noiseLevel + Math.max(0, ...aboveNoise.map(({ peak }) => peak)) - noise.median;
  const level = Math.max(noiseLevel, noise.median + DYNAMIC_RANGE * height);
  const group = level > noiseLevel ? groupAbove(raster, level, noise) : aboveNoise;
  const islands = group.map(({ island }) => island);
  const cleaned = isolate(raster, islands, level);
  return cleaned && { cleaned, peakSigmas: height / noise.spread };
}

function groupAbove(raster: Raster, level: number, { median, spread }: Noise): Component[] {
  const leastPeak = median + REAL_ISLAND.peakSigmas * spread - level;
  const components = findIslands(raster, level, MIN_ISLAND_PIXELS)
    .map((island) => measureComponent(raster, island, level))
    .filter(({ peak, island }) => peak >= leastPeak || island.length >= REAL_ISLAND.pixels);
  return centralGroup(components);
}

/** Pictures often have negative values clipped to black, and then only the upper half shows the noise. */
function noiseOf(raster: Raster): Noise {
  const noise = estimateNoise(raster);
  const { median, spread } = noise;
  if (!(spread > 0) || raster.pixels.some((value) => value < median - spread)) return noise;
  const upper = quantile(raster.pixels.filter(Number.isFinite), ONE_SIGMA_SHARE) - median;
  return { median, spread: Math.max(spread, upper) };
}
