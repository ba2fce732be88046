import type { KernelRaster, PixelPosition, Raster, Region } from '#imaging';
import { type Address, inKernel, kernel, rasterAt } from '../kernel.js';
import { type Ellipse, ellipseFrom } from './ellipse.js';

export interface Pixel {
  readonly x: number;
  readonly y: number;
  readonly value: number;
}

/** The fields of an emission and of an island in ../../assembly. */
const FIELD = { count: 0, x: 1, y: 2, values: 3 };
const ISLAND_FIELD = { emission: 0, next: 1 };

/** Pixels that belong together, with their values. It lasts as long as that use of the kernel. */
export class Emission {
  readonly count: number;
  private knownEllipse: Ellipse | undefined;
  private knownBounds: Region | undefined;
  private knownPowers: Map<number, Emission> | undefined;

  constructor(readonly address: Address) {
    this.count = kernel.arena.wordAt(address, FIELD.count);
  }

  /** In row order. */
  static above(raster: KernelRaster, level = 0): Emission {
    return new Emission(kernel.run.emissionAbove(raster.address, level));
  }

  /** From the first of a chain that the kernel has made. */
  static islands(first: Address): Emission[] {
    const { arena } = kernel;
    const islands: Emission[] = [];
    for (let island = first; island !== 0; island = arena.wordAt(island, ISLAND_FIELD.next))
      islands.push(new Emission(arena.wordAt(island, ISLAND_FIELD.emission)));
    return islands;
  }

  /** All of the parts, moved by so much. */
  static joined(parts: readonly Emission[], dx = 0, dy = 0): Emission {
    if (parts.length === 1 && dx === 0 && dy === 0) return parts[0];
    const whole = kernel.run.newEmission(parts.reduce((sum, { count }) => sum + count, 0));
    for (const { address } of parts) kernel.run.append(whole, address, dx, dy);
    return new Emission(whole);
  }

  get ellipse(): Ellipse {
    const { run, arena } = kernel;
    return (this.knownEllipse ??= ellipseFrom(
      arena.view(Float64Array, run.sumMoments(this.address), 6),
    ));
  }

  /** The smallest region that holds it. */
  get bounds(): Region {
    if (this.knownBounds) return this.knownBounds;
    const { run, arena } = kernel;
    const edges = run.boundsOf(this.address);
    const left = arena.wordAt(edges, 0);
    const top = arena.wordAt(edges, 1);
    const width = arena.wordAt(edges, 2) + 1 - left;
    return (this.knownBounds = { left, top, width, height: arena.wordAt(edges, 3) + 1 - top });
  }

  /** Between the centres of the outermost pixels, along rows or columns. */
  get longestSidePx(): number {
    return Math.max(this.bounds.width, this.bounds.height) - 1;
  }

  pixel(index: number): Pixel {
    const { arena } = kernel;
    return {
      x: arena.wordAt(arena.wordAt(this.address, FIELD.x), index),
      y: arena.wordAt(arena.wordAt(this.address, FIELD.y), index),
      value: arena.doubleAt(arena.wordAt(this.address, FIELD.values), index),
    };
  }

  brightest(): Pixel {
    return this.pixel(kernel.run.brightestPixel(this.address));
  }

  nearestTo(x: number, y: number): Pixel {
    return this.pixel(kernel.run.nearestPixel(this.address, x, y));
  }

  distanceTo(position: PixelPosition): number {
    const { x, y } = this.nearestTo(position[0], position[1]);
    return Math.sqrt((x - position[0]) ** 2 + (y - position[1]) ** 2);
  }

  raisedTo(power: number): Emission {
    this.knownPowers ??= new Map();
    const raised =
      this.knownPowers.get(power) ?? new Emission(kernel.run.raisedTo(this.address, power));
    this.knownPowers.set(power, raised);
    return raised;
  }

  /** The corners of the convex outline, in order around it. */
  hull(): Emission {
    return new Emission(kernel.run.hullOf(this.address));
  }

  /** On a black raster of this size plus a margin, with the peak at 1. */
  painted({ width, height }: Pick<Raster, 'width' | 'height'>, marginPx: number): Raster {
    const { value } = this.brightest();
    const address = kernel.run.paint(
      this.address,
      width + 2 * marginPx,
      height + 2 * marginPx,
      marginPx,
      marginPx,
      value,
    );
    return rasterAt(address).toRaster();
  }
}

/** Lends `work` the lit pixels of a cleaned source, and that source in the kernel. */
export function withEmission<Result>(
  cleaned: Raster,
  work: (emission: Emission, cleaned: KernelRaster) => Result,
): Result {
  return kernel.use(() => {
    const copy = inKernel(cleaned);
    return work(Emission.above(copy), copy);
  });
}

/** Of a cleaned source, with its pixels raised to a power. */
export const ellipseOf = (cleaned: Raster, power = 1): Ellipse =>
  withEmission(cleaned, (emission) => (power === 1 ? emission : emission.raisedTo(power)).ellipse);
