import type { Raster } from '#imaging';
import type { CosfireSettings, Polarity } from './bank.js';
import { Blur } from './blur.js';
import type { Box } from './box.js';
import type { Kernel } from './kernel.js';
import { loadRaster, Plane, withSupport, type SparsePlane } from './plane.js';

export interface DogMap extends SparsePlane {
  readonly peak: number;
}

export type DogMaps = Record<Polarity, DogMap>;

/** The thresholded difference of Gaussians, worked out only where the source can reach. */
export class Dog {
  private readonly narrow: Blur;
  private readonly wide: Blur;

  /** The maps get `marginPx` rows of zeros above and below, for the blurs that follow. */
  constructor(
    private readonly kernel: Kernel,
    private readonly settings: CosfireSettings,
    private readonly marginPx: number,
  ) {
    this.narrow = new Blur(kernel, settings.sigma / 2);
    this.wide = new Blur(kernel, settings.sigma);
  }

  /** Undefined for a raster of zeros. */
  apply(raster: Raster, frame: Box): DogMaps | undefined {
    const source = loadRaster(this.kernel, raster, this.wide.radius);
    if (source.support.isEmpty) return undefined;

    const area = source.support.grown(this.wide.radius).within(frame);
    const narrow = new Plane(this.kernel.arena, area, 4);
    const wide = new Plane(this.kernel.arena, area, 4);
    this.narrow.apply(source, narrow, area);
    this.wide.apply(source, wide, area);
    return { on: this.difference(narrow, wide, area), off: this.difference(wide, narrow, area) };
  }

  private difference(plus: Plane, minus: Plane, area: Box): DogMap {
    const { run, arena } = this.kernel;
    const plane = new Plane(arena, area.grown(0, 2 * this.marginPx), 4, 0);
    const a = plus.corner(area);
    const b = minus.corner(area);
    const peak = run.peakDifference(a, b, plane.stride, area.width, area.height);
    const level = this.settings.threshold * peak;
    run.keepDifference(a, b, plane.corner(area), plane.stride, area.width, area.height, level);
    return { plane, support: withSupport(this.kernel, plane, area).support, peak };
  }
}
