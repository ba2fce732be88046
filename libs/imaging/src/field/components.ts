import { setImmediate } from 'node:timers/promises';
import { findIslands, type Island } from '../cleaning/index.js';
import type { Raster } from '../raster.js';
import { blocksOf, contains, overlap, type Region, wholeOf } from '../region.js';
import type { Point } from '../sky/projections.js';
import { readRaster, type StoredImage } from '../stored-image.js';
import { beamWidthPx } from './sampling.js';
import { significance } from './significance.js';

const ISLAND_SIGMAS = 3;
const PEAK_SIGMAS = 5;
/** A smaller island is a bad pixel, since the beam spreads anything on the sky. */
const LEAST_AREA_BEAMS = 0.3;
const BLOCK_PX = 1024;
const MARGIN_BEAMS = 25;
/** The area of a Gaussian beam, over the square of its full width at half maximum. */
const BEAM_AREA = Math.PI / (4 * Math.LN2);

/** An island of emission. Lengths are in the field's pixels, and brightness in local sigmas. */
export interface Component {
  readonly centre: Point;
  /** Summed over the island, per beam: a point source's flux is close to its peak. */
  readonly flux: number;
  readonly area: number;
  /** Half the length of the ellipse that has the island's outline. */
  readonly reach: number;
  /** How much further it reaches than a point source of the same peak would. */
  readonly overhang: number;
}

export type OnProgress = (done: number, total: number) => void;

/** Works through the field in overlapping blocks, so that memory does not grow with its size. */
export async function findComponents(
  image: StoredImage,
  onProgress?: OnProgress,
): Promise<Component[]> {
  const blocks = [...blocksOf(wholeOf(image), BLOCK_PX, BLOCK_PX)];
  const found: Component[][] = [];
  for (const block of blocks) {
    found.push(searchBlock(image, block));
    onProgress?.(found.length, blocks.length);
    // A large field takes many seconds, in which signals and sockets must still be served.
    await setImmediate();
  }
  return found.flat();
}

function searchBlock(image: StoredImage, block: Region): Component[] {
  const beamPx = beamWidthPx(image);
  const elongation = image.beam ? image.beam.majorArcsec / image.beam.minorArcsec : 1;
  const region = overlap(widen(block, Math.ceil(MARGIN_BEAMS * beamPx)), wholeOf(image));
  const sigmas = significance(readRaster(image, region), beamPx);
  const locate = (at: number): Point => [
    region.left + (at % region.width),
    region.top + Math.floor(at / region.width),
  ];
  const leastPixels = Math.ceil(LEAST_AREA_BEAMS * BEAM_AREA * beamPx ** 2);
  return findIslands(sigmas, ISLAND_SIGMAS, leastPixels).flatMap((island) => {
    const top = island.reduce((best, at) => (sigmas.pixels[at] > sigmas.pixels[best] ? at : best));
    const peak = sigmas.pixels[top];
    // Two blocks may see an island, but only one holds its peak.
    if (peak < PEAK_SIGMAS || !contains(block, locate(top))) return [];
    const shape = measure(island, sigmas, locate, beamPx);
    const pointReach = (beamPx / 2) * Math.sqrt(elongation * Math.log2(peak / ISLAND_SIGMAS));
    return [{ ...shape, overhang: Math.max(0, shape.reach - pointReach) }];
  });
}

const widen = ({ left, top, width, height }: Region, by: number): Region => ({
  left: left - by,
  top: top - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

function measure(
  island: Island,
  { pixels }: Raster,
  locate: (at: number) => Point,
  beamPx: number,
): Omit<Component, 'overhang'> {
  const points = Array.from(island, locate);
  const mean = (term: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const [x, y] = [mean((point) => point[0]), mean((point) => point[1])];
  const [xx, yy] = [mean(([u]) => (u - x) ** 2), mean(([, v]) => (v - y) ** 2)];
  const xy = mean(([u, v]) => (u - x) * (v - y));
  return {
    centre: [x, y],
    flux: island.reduce((sum, at) => sum + pixels[at], 0) / (BEAM_AREA * beamPx ** 2),
    area: island.length,
    reach: 2 * Math.sqrt((xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy)),
  };
}
