import { type Instance, instantiate, roundUp } from '#wasm';
import type { Raster } from '../raster.js';
import type { Region } from '../region.js';
import { Background } from './background.js';

/** The exports of ../../assembly that work on a field. Each is described there. */
interface Functions {
  blankZeroRuns(pixels: number, count: number): number;
  sumDepths(...cell: [...Cell, level: number, spread: number, deepest: number, sums: number]): void;
  standardise(...cell: [...Cell, level: number, spread: number]): void;
  nextAbove(pixels: number, start: number, count: number, level: number): number;
  sumBins(...bin: [...Cell, columns: number, rows: number, limit: number, bins: number]): void;
  poolNoise(
    spreads: number,
    depths: number,
    columns: number,
    rows: number,
    ...limits: [usualCount: number, leastShareBelow: number, ofOne: number, ofNine: number]
  ): void;
  takeIsland(
    sigmas: number,
    length: number,
    stride: number,
    seed: number,
    ...rest: [seedLevel: number, outline: number, bright: number, ...Box]
  ): number;
  smoothOnce(pixels: number, across: number, width: number, height: number): void;
}
type Cell = [address: number, stride: number, side: number];
type Box = [left: number, top: number, right: number, bottom: number];

/** In local sigmas. An island has a pixel above `peak`, and holds all that touch it above `outline`. */
export interface Levels {
  readonly peak: number;
  readonly outline: number;
}

/** In the map's own pixels and in local sigmas. */
export interface MapIsland {
  readonly count: number;
  readonly peak: number;
  readonly sum: number;
  readonly x: number;
  readonly y: number;
  /** The variances of its pixels' places. */
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
  /** How far its furthest pixel is from the centre, along either axis. */
  readonly extent: number;
}

/** A fainter island may be a knot of something diffuse, and stays in the map that is smoothed. */
export const BRIGHT_SIGMAS = 8;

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
  /** The number of pixels that are not blank. */
  areaPx = 0;
  /** The length of a row of `sigmas`. Blanks pad the rows and follow the last of them. */
  private readonly stride: number;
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

  /** In the raster's unit. Undefined in a blank area, or where the noise was clipped. */
  noiseAt(column: number, row: number): number | undefined {
    const x = Math.floor(Math.max(column, 0) / this.cellPx);
    const y = Math.floor(Math.max(row, 0) / this.cellPx);
    const noise = this.noise[y * this.columns + x];
    return noise > 0 && !this.isClipped ? noise : undefined;
  }

  /** The islands that peak within `own`. Each is levelled: a bright one to zero, a faint one to its outline. */
  takeIslands({ peak, outline }: Levels, own: Region): MapIsland[] {
    const { run, arena } = this.kernel;
    const { address, length, stride } = this;
    const box: Box = [own.left, own.top, own.left + own.width, own.top + own.height];
    const islands: MapIsland[] = [];
    for (let seed = 0; (seed = run.nextAbove(address, seed, length, peak)) >= 0;) {
      const found = arena.scoped(() =>
        run.takeIsland(address, length, stride, seed, peak, outline, BRIGHT_SIGMAS, ...box),
      );
      const at = arena.view(Float64Array, found, 10);
      if (at[9] === 0) continue;
      // prettier-ignore
      islands.push({ count: at[0], peak: at[1], sum: at[2], x: at[3], y: at[4], xx: at[5], xy: at[6], yy: at[7], extent: at[8] });
    }
    return islands;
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

  /** A view that lasts until the kernel next allocates. */
  private get sigmas(): Float32Array {
    return this.kernel.arena.view(Float32Array, this.address, this.length);
  }

  /** Gives each cell's noise. */
  private standardise(): Float32Array {
    const { run, arena } = this.kernel;
    const { columns, rows, cellPx, stride } = this;
    const cells = columns * rows;
    const depths = arena.allocate(3 * 4 * cells);
    const padded = { width: stride, height: this.raster.height, pixels: this.sigmas };
    const background = new Background(padded, this.raster.width, CELLS_PER_BOX * cellPx);
    const levels = new Float32Array(cells);
    const spreads = new Float32Array(cells);
    for (let cell = 0; cell < cells; cell++) {
      const { median, spread } = background.at(
        ((cell % columns) + 0.5) * cellPx,
        (Math.floor(cell / columns) + 0.5) * cellPx,
      );
      levels[cell] = median;
      spreads[cell] = spread;
      run.sumDepths(
        this.addressOf(cell),
        stride,
        cellPx,
        median,
        spread,
        DEEPEST_SIGMAS,
        depths + 12 * cell,
      );
    }

    const pooled = arena.copyIn(spreads);
    const { ofOne, ofNine } = EXCESS_VARIANCE;
    run.poolNoise(pooled, depths, columns, rows, cellPx ** 2 / 2, LEAST_SHARE_BELOW, ofOne, ofNine);
    const noise = arena.view(Float32Array, pooled, cells).slice();
    const sums = arena.view(Float32Array, depths, 3 * cells);
    for (let cell = 0; cell < cells; cell++) {
      this.areaPx += sums[3 * cell];
      run.standardise(this.addressOf(cell), stride, cellPx, levels[cell], noise[cell]);
    }
    return noise;
  }

  private addressOf(cell: number): number {
    const { columns, cellPx, stride } = this;
    return this.address + 4 * cellPx * (Math.floor(cell / columns) * stride + (cell % columns));
  }
}
