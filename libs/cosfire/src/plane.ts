import type { Raster } from '#imaging';
import { roundUp, type Arena } from '#wasm';
import { Box } from './box.js';
import type { Kernel } from './kernel.js';

/** The kernels work on up to 16 pixels at once, and may run that far past the end of a row. */
const OVERRUN_PX = 16;

export function strideOf({ width }: Box, pixelBytes: number): number {
  return roundUp(width + OVERRUN_PX, 8) * pixelBytes;
}

/** A box of pixels in the kernel's memory, addressed by their place in the frame. */
export class Plane {
  /** Bytes from one row to the next. */
  readonly stride: number;
  private readonly address: number;

  /** Without `fillByte` the pixels start as whatever the memory held. */
  constructor(
    arena: Arena,
    readonly box: Box,
    private readonly pixelBytes: 2 | 4,
    fillByte?: number,
  ) {
    this.stride = strideOf(box, pixelBytes);
    const bytes = this.stride * box.height;
    this.address =
      fillByte === undefined ? arena.allocate(bytes) : arena.allocateFilled(bytes, fillByte);
  }

  at(x: number, y: number): number {
    return this.address + (y - this.box.top) * this.stride + (x - this.box.left) * this.pixelBytes;
  }

  corner({ left, top }: Box): number {
    return this.at(left, top);
  }
}

/** A plane of floats that is zero outside `support`. */
export interface SparsePlane {
  readonly plane: Plane;
  readonly support: Box;
}

/** Finds the support of a plane that is known to be zero outside `area`. */
export function withSupport({ run, arena }: Kernel, plane: Plane, area: Box): SparsePlane {
  const found = arena.allocate(16);
  run.findSupport(plane.corner(area), plane.stride, area.width, area.height, found);
  const edge = (index: number): number => arena.wordAt(found, index);
  const { left, top } = area;
  const support = new Box(left + edge(0), top + edge(1), left + edge(2), top + edge(3));
  return { plane, support };
}

/** Copies a raster in, with blanks as 0 and `marginPx` rows of zeros above and below. */
export function loadRaster(
  kernel: Kernel,
  { width, height, pixels }: Raster,
  marginPx: number,
): SparsePlane {
  const frame = new Box(0, 0, width, height);
  const packed = kernel.arena.copyIn(pixels);
  const plane = new Plane(kernel.arena, frame.grown(0, marginPx), 4, 0);
  kernel.run.copyFinite(packed, plane.corner(frame), plane.stride, width, height);
  return withSupport(kernel, plane, frame);
}
