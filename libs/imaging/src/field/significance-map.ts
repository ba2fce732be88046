import { type Instance, instantiate, roundUp } from '#wasm';
import type { PixelPosition, Raster } from '../raster.js';
import { Background } from './background.js';

/** The exports of ../../assembly/field.ts, where each is described. */
interface Functions {
  blankZeroRuns(pixels: number, count: number): number;
  sumDepths(...cell: [...Cell, level: number, spread: number, deepest: number, sums: number]): void;
  standardise(...cell: [...Cell, level: number, spread: number]): void;
  nextAbove(pixels: number, start: number, count: number, level: number): number;
  sumBins(...bin: [...Cell, columns: number, rows: number, limit: number, bins: number]): void;
  smoothOnce(pixels: number, across: number, width: number, height: number): void;
}
type Cell = [address: number, stride: number, side: number];

const CELL_BEAMS = 8;
const CELLS_PER_BOX = 4;
/** So that one wild pixel does not pass for noise. */
const DEEPEST_SIGMAS = 20;
/** Half of empty sky lies below its level. A cell with less than this share there holds a source. */
const LEAST_SHARE_BELOW = 0.3;
/** By chance, the variance of one cell or of nine is seldom this many times that of 25. */
const EXCESS_VARIANCE = { ofOne: 2.5, ofNine: 1.5 };

let shared: Instance<Functions> | undefined;

/**
 * Each pixel's height above the background, in units of the local noise. The noise is measured on
 * the pixels below the background: a source adds none there, while a bright one's artefacts do.
 */
export class SignificanceMap {
  /** The length of a row of `sigmas`. Blanks pad the rows and follow the last of them. */
  readonly stride: number;
  /** The number of pixels that are not blank. */
  areaPx = 0;
  private readonly address: number;
  private readonly length: number;
  private readonly cellPx: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly noise: Float32Array;
  private readonly isClipped: boolean;

  /** Lends `work` the map of a raster. */
  static of<Result>(
    raster: Raster,
    beamPx: number,
    work: (map: SignificanceMap) => Result,
  ): Result {
    const kernel = (shared ??= instantiate<Functions>('imaging'));
    return kernel.arena.scoped(() => work(new SignificanceMap(kernel, raster, beamPx)));
  }

  private constructor(
    private readonly kernel: Instance<Functions>,
    private readonly raster: Raster,
    beamPx: number,
  ) {
    const { width, height, pixels } = raster;
    this.cellPx = roundUp(CELL_BEAMS * beamPx - 2, 4);
    this.columns = Math.floor(width / this.cellPx) + 1;
    this.rows = Math.floor(height / this.cellPx) + 1;
    this.stride = this.columns * this.cellPx;
    this.length = this.stride * this.rows * this.cellPx;
    this.address = kernel.arena.allocate(4 * this.length);

    const { sigmas, stride } = this;
    for (let y = 0; y < height; y++) {
      sigmas.set(pixels.subarray(y * width, (y + 1) * width), y * stride);
      sigmas.fill(NaN, y * stride + width, (y + 1) * stride);
    }
    sigmas.fill(NaN, height * stride);
    this.isClipped = kernel.run.blankZeroRuns(this.address, this.length) !== 0;
    this.noise = this.standardise();
  }

  /** A view that lasts until the next call of `smoothed`. */
  get sigmas(): Float32Array {
    return this.kernel.arena.view(Float32Array, this.address, this.length);
  }

  /** In the raster's unit. Undefined in a blank area, or where the noise was clipped. */
  noiseAt([column, row]: PixelPosition): number | undefined {
    const [x, y] = [column, row].map((px) => Math.floor(Math.max(px, 0) / this.cellPx));
    const noise = this.noise[y * this.columns + x];
    return noise > 0 && !this.isClipped ? noise : undefined;
  }

  /** The index in `sigmas` of the first pixel from `start` on that is above the level, or −1. */
  nextAbove(level: number, start: number): number {
    return this.kernel.run.nextAbove(this.address, start, this.length, level);
  }

  /**
   * The map held within ±`limit`, summed in squares of `binPx` (a multiple of 4), and smoothed to a
   * beam of `beamBins`. Its scale is arbitrary.
   */
  smoothed(binPx: number, beamBins: number, limit: number): Raster {
    const { run, arena } = this.kernel;
    const width = Math.floor(this.raster.width / binPx);
    const height = Math.floor(this.raster.height / binPx);
    const count = width * height;
    // Smoothing reads a row and a vector beyond each end, and finds zeros there.
    const guardBytes = 4 * (width + 4);
    const [bins, across] = [0, 1].map(
      () => arena.allocateFilled(4 * count + 2 * guardBytes, 0) + guardBytes,
    );
    run.sumBins(this.address, this.stride, binPx, width, height, limit, bins);
    // Each pass adds half a bin² to the beam's variance.
    for (let pass = Math.round(beamBins ** 2 / (4 * Math.LN2)); pass > 0; pass--) {
      run.smoothOnce(bins, across, width, height);
    }
    return { width, height, pixels: arena.view(Float32Array, bins, count).slice() };
  }

  /** Gives each cell's noise. */
  private standardise(): Float32Array {
    const { run, arena } = this.kernel;
    const { columns, rows, cellPx, stride } = this;
    const sums = arena.allocate(3 * 4 * columns * rows);
    const padded = { width: stride, height: this.raster.height, pixels: this.sigmas };
    const background = new Background(padded, this.raster.width, CELLS_PER_BOX * cellPx);
    const levels = new Float32Array(columns * rows);
    const spreads = new Float32Array(columns * rows);
    const addressOf = (cell: number): number =>
      this.address + 4 * cellPx * (Math.floor(cell / columns) * stride + (cell % columns));

    for (let cell = 0; cell < levels.length; cell++) {
      const [x, y] = [(cell % columns) + 0.5, Math.floor(cell / columns) + 0.5];
      const { median, spread } = background.at(x * cellPx, y * cellPx);
      levels[cell] = median;
      spreads[cell] = spread;
      const into = sums + 12 * cell;
      run.sumDepths(addressOf(cell), stride, cellPx, median, spread, DEEPEST_SIGMAS, into);
    }
    const depths = arena.view(Float32Array, sums, 3 * levels.length);
    const noise = poolNoise(depths, spreads, columns, cellPx ** 2 / 2);
    for (let cell = 0; cell < levels.length; cell++) {
      this.areaPx += depths[3 * cell];
      run.standardise(addressOf(cell), stride, cellPx, levels[cell], noise[cell]);
    }
    return noise;
  }
}

/**
 * Each cell takes the noise of the empty sky in the 25 cells around it, unless the nine around it,
 * or it alone, are clearly noisier. `usualCount` is how many pixels of a cell lie below the level.
 */
function poolNoise(
  depths: Float32Array,
  spreads: Float32Array,
  columns: number,
  usualCount: number,
): Float32Array {
  const [counts, squares, skyCounts, skySquares] = [0, 1, 2, 3].map(
    () => new Float64Array(spreads.length),
  );
  for (let i = 0; i < spreads.length; i++) {
    counts[i] = depths[3 * i + 1];
    squares[i] = depths[3 * i + 2];
    if (counts[i] < LEAST_SHARE_BELOW * depths[3 * i]) continue;
    skyCounts[i] = counts[i];
    skySquares[i] = Math.min(squares[i], EXCESS_VARIANCE.ofOne * counts[i]);
  }
  const [nineCounts, nineSquares] = [counts, squares].map((cells) => sumAround(cells, columns, 1));
  const [wideCounts, wideSquares] = [skyCounts, skySquares].map((cells) =>
    sumAround(cells, columns, 2),
  );
  return spreads.map((spread, i) => {
    // The background's own spread counts as one cell, and stands in where a source covers all.
    const wide = (wideSquares[i] + usualCount) / (wideCounts[i] + usualCount);
    const nine = nineSquares[i] / Math.max(nineCounts[i], usualCount);
    const one = squares[i] / Math.max(counts[i], usualCount);
    const near = nine > EXCESS_VARIANCE.ofNine * wide ? nine : wide;
    return spread * Math.sqrt(one > EXCESS_VARIANCE.ofOne * near ? one : near);
  });
}

/** The sum over the square within `reach` of each cell. */
function sumAround(cells: Float64Array, columns: number, reach: number): Float64Array {
  const across = new Float64Array(cells.length);
  const sums = new Float64Array(cells.length);
  for (let step = -reach; step <= reach; step++) {
    const [first, end] = [Math.max(0, -step), Math.min(columns, columns - step)];
    for (let row = 0; row < cells.length; row += columns) {
      for (let at = row + first; at < row + end; at++) across[at] += cells[at + step];
    }
  }
  for (let step = -reach * columns; step <= reach * columns; step += columns) {
    const end = Math.min(cells.length, cells.length - step);
    for (let at = Math.max(0, -step); at < end; at++) sums[at] += across[at + step];
  }
  return sums;
}
