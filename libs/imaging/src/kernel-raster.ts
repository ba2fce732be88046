import type { SharedKernel } from '#wasm';
import type { Raster } from './raster.js';
import type { Region } from './region.js';

/** The exports of ../assembly/handle.ts, where each is described. */
export interface RasterFunctions {
  newRaster(width: number, height: number): number;
  cropRaster(raster: number, left: number, top: number, width: number, height: number): number;
  countBeyond(raster: number, level: number, sign: 1 | -1): number;
  countBlanks(raster: number): number;
  leastPixel(raster: number): number;
  greatestPixel(raster: number): number;
  nthSmallest(raster: number, place: number): number;
  findPeaks(raster: number, level: number): number;
}

/** A raster, or a list of values, in a kernel's memory. It lasts as long as that use of the kernel. */
export class KernelRaster {
  readonly width: number;
  readonly height: number;

  /** Of a raster that the kernel has made. */
  constructor(
    private readonly kernel: SharedKernel<RasterFunctions>,
    readonly address: number,
  ) {
    this.width = kernel.arena.wordAt(address, 0);
    this.height = kernel.arena.wordAt(address, 1);
  }

  static copyOf(kernel: SharedKernel<RasterFunctions>, raster: Raster): KernelRaster {
    const copy = new KernelRaster(kernel, kernel.run.newRaster(raster.width, raster.height));
    copy.pixels.set(raster.pixels);
    return copy;
  }

  get count(): number {
    return this.width * this.height;
  }

  /** A view that lasts until the kernel is next called. */
  get pixels(): Float32Array {
    const { arena } = this.kernel;
    return arena.view(Float32Array, arena.wordAt(this.address, 2), this.count);
  }

  toRaster(): Raster {
    return { width: this.width, height: this.height, pixels: this.pixels.slice() };
  }

  /** The region must lie inside. */
  cropped({ left, top, width, height }: Region): KernelRaster {
    const { kernel, address } = this;
    return new KernelRaster(kernel, kernel.run.cropRaster(address, left, top, width, height));
  }

  countAbove(level: number): number {
    return this.kernel.run.countBeyond(this.address, level, 1);
  }

  countBelow(level: number): number {
    return this.kernel.run.countBeyond(this.address, level, -1);
  }

  hasBlanks(): boolean {
    return this.kernel.run.countBlanks(this.address) > 0;
  }

  least(): number {
    return this.kernel.run.leastPixel(this.address);
  }

  greatest(): number {
    return this.kernel.run.greatestPixel(this.address);
  }

  /** The value that sorting would put at this place, rounded down. There must be no blanks. */
  nthSmallest(place: number): number {
    return this.kernel.run.nthSmallest(this.address, Math.floor(place));
  }

  /** The positions (row × width + column) of the pixels above `level` that top their eight neighbours. */
  peaks(level: number): number[] {
    const { run, arena } = this.kernel;
    const found = run.findPeaks(this.address, level);
    const positions: number[] = [];
    for (let i = 1; i <= arena.wordAt(found, 0); i++) positions.push(arena.wordAt(found, i));
    return positions;
  }
}
