import type { CosfireSettings } from './bank.js';
import { Blur } from './blur.js';
import type { Box } from './box.js';
import type { DogMaps } from './dog.js';
import type { Kernel } from './kernel.js';
import type { Layer } from './plan.js';
import { Plane, strideOf } from './plane.js';

/** One layer of one cutout. Nothing outside `support` responds. */
export interface CostMap {
  readonly support: Box;
  readonly costs: Plane;
  readonly bounds: Plane;
}

export interface CostMaps {
  /** By layer, all of one shape. A layer whose DoG map is all zeros has none. */
  readonly layers: (CostMap | undefined)[];
  /** The bytes from one row of costs to the next. */
  readonly stride: number;
  /** The response that costs nothing. */
  readonly ceiling: number;
  readonly stepsPerCost: number;
}

/** Bounds treat a response under 2⁻²⁴ of the ceiling as that much, which only loosens them. */
const HIGHEST_BOUNDED_COST = 24;
const HIGHEST_FINITE_BOUND = 0xfffe;
/** A block that starts up to 3 pixels before the support still overlaps it. */
const BLOCK_REACH_PX = 3;

/** Blurs the DoG maps for each layer, and turns them into costs and lower bounds on costs. */
export class CostMapper {
  readonly widestRadius: number;
  private readonly blurs: Blur[];
  private readonly stepsPerCost: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly layers: readonly Layer[],
    { blurBase, blurSlope }: CosfireSettings,
    mostTuples: number,
  ) {
    this.blurs = layers.map(({ rho }) => new Blur(kernel, blurBase + blurSlope * rho));
    this.widestRadius = Math.max(0, ...this.blurs.map(({ radius }) => radius));
    // No sum of finite bounds may saturate, since that stands for no response at all.
    this.stepsPerCost = Math.floor(HIGHEST_FINITE_BOUND / mostTuples) / HIGHEST_BOUNDED_COST;
  }

  /** Undefined if no layer responds. */
  apply(dog: DogMaps, frame: Box): CostMaps | undefined {
    const supports = this.layers.map(({ polarity }, layer) =>
      dog[polarity].peak > 0
        ? dog[polarity].support.grown(this.blurs[layer].radius).within(frame)
        : undefined,
    );
    const present = supports.filter((support) => support !== undefined);
    if (present.length === 0) return undefined;

    const shape = present.reduce((all, one) => all.joined(one)).grown(BLOCK_REACH_PX);
    const ceiling = Math.max(dog.on.peak, dog.off.peak);
    const layers = supports.map((support, layer) => {
      if (!support) return undefined;
      const { arena } = this.kernel;
      const costs = new Plane(arena, shape, 4);
      const bounds = new Plane(arena, shape, 2);
      this.blurs[layer].apply(dog[this.layers[layer].polarity], costs, support);
      arena.scoped(() => this.convert({ support, costs, bounds }, ceiling));
      return { support, costs, bounds };
    });
    return { layers, stride: strideOf(shape, 4), ceiling, stepsPerCost: this.stepsPerCost };
  }

  /** Turns the blurred responses in `costs` into costs, and fills `bounds`. */
  private convert({ support, costs, bounds }: CostMap, ceiling: number): void {
    const { run, arena } = this.kernel;
    const steps = new Plane(arena, costs.box, 2, 0xff);
    run.toCosts(
      costs.corner(support),
      steps.corner(support),
      costs.stride,
      support.width,
      support.height,
      Math.log2(ceiling),
      this.stepsPerCost,
      this.stepsPerCost * HIGHEST_BOUNDED_COST,
    );

    const { left } = costs.box;
    const first = (support.left - BLOCK_REACH_PX - left) & ~7;
    run.blockBounds(
      steps.at(left, support.top),
      bounds.at(left, support.top),
      steps.stride,
      first,
      support.right - left,
      support.height,
    );
  }
}
