import { Box } from './box.js';
import { gaussianTaps } from './gaussian.js';
import type { Kernel } from './kernel.js';
import { Plane, type SparsePlane } from './plane.js';

/** A Gaussian blur in the kernel. */
export class Blur {
  readonly radius: number;
  private readonly taps: number;

  constructor(
    private readonly kernel: Kernel,
    sigma: number,
  ) {
    const taps = Float32Array.from(gaussianTaps(sigma));
    this.radius = taps.length - 1;
    this.taps = kernel.arena.copyIn(taps);
  }

  /** Fills `area` of the target. The source must have `radius` more rows on both sides of it. */
  apply({ plane, support }: SparsePlane, target: Plane, area: Box): void {
    const { arena } = this.kernel;
    arena.scoped(() => {
      const halfway = new Plane(arena, area.grown(this.radius, 0), 4, 0);
      const columns = new Box(support.left, area.top, support.right, area.bottom);
      this.pass(plane, halfway, columns, plane.stride);
      this.pass(halfway, target, area, 4);
    });
  }

  private pass(source: Plane, target: Plane, area: Box, step: number): void {
    const { width, height } = area;
    const { taps, radius } = this;
    this.kernel.run.convolve(
      source.corner(area),
      source.stride,
      target.corner(area),
      target.stride,
      width,
      height,
      taps,
      radius,
      step,
    );
  }
}
