import { SharedKernel } from '#wasm';
import type { RasterFunctions } from './kernel-raster.js';

type Pixels = [address: number, count: number];

/** The exports of ../assembly that work on one cutout. Each is described there. */
interface Functions extends RasterFunctions {
  sumMoments(
    ...args: [...Pixels, low: number, high: number, centre: number, moments: number]
  ): void;
  buildHistogram(...args: [...Pixels, low: number, high: number]): void;
  valueAtRank(rank: number): number;

  sampleEvenly(raster: number, most: number): number;
  sumDifferences(raster: number, stride: number, level: number, limit: number): number;

  peakSize(raster: number): number;
  codeDifferences(raster: number, stepsPerUnit: number): number;
  deflate(bytes: number): number;

  takeOutBlanks(raster: number): number;
  divideByWeights(sums: number, weights: number, leastWeight: number): void;
  filterAndTranspose(
    raster: number,
    length: number,
    count: number,
    offsets: number,
    weights: number,
  ): number;
}

export const kernel = new SharedKernel<Functions>('imaging');
