import { KernelRaster, type Raster, type RasterFunctions } from '#imaging';
import { SharedKernel } from '#wasm';

/** Of a raster, an emission or a list in the kernel's memory. */
export type Address = number;

type Point = [x: number, y: number];
type Direction = [cos: number, sin: number];
type Line = [...Direction, offset: number];

/** The exports of ../assembly, by the file in which each is described. */
interface Functions extends RasterFunctions {
  // emission.ts
  newEmission(room: number): Address;
  emissionAbove(raster: Address, level: number): Address;
  append(whole: Address, part: Address, dx: number, dy: number): void;
  raisedTo(emission: Address, power: number): Address;
  sumMoments(emission: Address): Address;
  boundsOf(emission: Address): Address;
  nearestPixel(emission: Address, ...to: Point): number;
  brightestPixel(emission: Address): number;
  paint(
    emission: Address,
    width: number,
    height: number,
    dx: number,
    dy: number,
    unit: number,
  ): Address;

  // emission-map.ts and islands.ts
  subtractLevel(raster: Address, level: number): void;
  emissionMap(sky: Address, level: number, taps: Address, radius: number): Address;
  takeIslands(map: Address, leastCount: number): Address;
  peakAndSum(emission: Address, raster: Address): Address;

  // sky-level.ts
  sampleLattice(raster: Address, stride: number, bandShare: number): Address;
  darkSlope(
    raster: Address,
    step: number,
    stride: number,
    blackShare: number,
    leastCount: number,
  ): number;

  // stripes.ts
  voteForLines(sky: Address, level: number, step: number, angles: number, half: number): Address;
  sampleLine(sky: Address, ...line: Line): Address;
  withoutLanes(sky: Address, ...rest: [...Line, heights: Address, halfWidth: number]): Address;

  // sidelobes.ts
  withoutTwins(
    sky: Address,
    level: number,
    highest: number,
    mainLobePx: number,
    ...lists: [peaks: Address, peakCount: number, probes: Address, probeCount: number]
  ): Address;
  sampleCircle(sky: Address, ...rest: [...Point, radius: number, angles: number]): Address;

  // ripples.ts
  deviationsOf(sky: Address, gap: number): Address;
  laggedProduct(deviations: Address, dx: number, dy: number): number;

  // measures.ts
  sumWithRim(emission: Address, sky: Address, rim: number): number;
  fitGaussian(emission: Address, sky: Address, ...rest: [...Point, sigma: number]): number;
  countBesideBlanks(emission: Address, sky: Address, level: number, withBorder: boolean): number;
  hullOf(emission: Address): Address;
  areaWithin(corners: Address): number;
  longestChord(corners: Address, xx: number, xy: number, yx: number, yy: number): number;

  // shape.ts and view.ts
  sumHighMoments(
    emission: Address,
    ...rest: [...Point, ...Direction, alongUnit: number, acrossUnit: number]
  ): Address;
  shorterReach(emission: Address, ...axis: [...Point, ...Direction]): number;
  spineOf(roots: Address, cleaned: Address, step: number): Address;
  splitIntoIslands(emission: Address, cleaned: Address): Address;
  pointSymmetry(raised: Address, power: number, cleaned: Address, ...centre: Point): number;
  sliceAbove(emission: Address, level: number): Address;
  perimeterOf(slice: Address, cleaned: Address, level: number): number;
  drawView(
    emission: Address,
    size: number,
    samples: number,
    ...axis: [...Point, ...Direction]
  ): Address;
}

/** A source's pixels stay in its memory from step to step, within one `kernel.use`. */
export const kernel = new SharedKernel<Functions>('detector');

export const rasterAt = (address: Address): KernelRaster => new KernelRaster(kernel, address);

export const inKernel = (raster: Raster): KernelRaster => KernelRaster.copyOf(kernel, raster);
