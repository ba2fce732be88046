import type { Box } from './box.js';
import type { CostMap, CostMaps } from './cost-maps.js';
import type { Kernel } from './kernel.js';
import type { Plan } from './plan.js';

// The sizes of the records in ../assembly/records.ts and probes.ts.
const PROBE_BYTES = 16;
const POSE_BYTES = 32;
const READ_BYTES = 8;
const TILE_BYTES = 80;
const [TILE_WIDTH_PX, TILE_HEIGHT_PX] = [32, 16];

interface LayerProbes {
  readonly offsets: number;
  readonly count: number;
}

/** Finds each filter's strongest response without visiting the blocks that cannot hold it. */
export class Search {
  private readonly filters: { readonly tuples: number; readonly tupleCount: number }[];
  private readonly layers: LayerProbes[];
  private readonly probes: number;
  private readonly poses: number;
  private readonly reads: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: Plan,
    mostTuples: number,
  ) {
    const { arena } = kernel;
    this.filters = plan.filters.map((tuples) => ({
      tuples: arena.copyIn(tuples),
      tupleCount: tuples.length / plan.poseCount,
    }));
    this.layers = plan.layers.map(({ probes }) => ({
      offsets: arena.copyIn(
        Int32Array.from(probes.flatMap(({ index, dx, dy }) => [index, dx, dy])),
      ),
      count: probes.length,
    }));
    this.probes = arena.allocate(plan.probeCount * PROBE_BYTES);
    this.poses = arena.allocate(plan.poseCount * POSE_BYTES);
    this.reads = arena.allocate(plan.poseCount * mostTuples * READ_BYTES);
  }

  apply({ layers, stride, ceiling, stepsPerCost }: CostMaps, frame: Box): Float32Array {
    const { run, arena } = this.kernel;
    const { poseCount } = this.plan;
    // A tile at the foot of the last map reads rows below it, and then ignores them.
    arena.allocate(TILE_HEIGHT_PX * stride);
    const tilesPerPose =
      Math.ceil(frame.width / TILE_WIDTH_PX) * Math.ceil(frame.height / TILE_HEIGHT_PX);
    const tiles = arena.allocate(poseCount * tilesPerPose * TILE_BYTES);
    this.layers.forEach((layer, index) => this.aimProbes(layer, layers[index], frame));
    run.prepareSearch(this.probes, this.poses, this.reads, tiles, stride, stepsPerCost);

    const responses = new Float32Array(this.filters.length);
    this.filters.forEach(({ tuples, tupleCount }, filter) => {
      responses[filter] =
        ceiling * 2 ** (-run.leastCost(tuples, tupleCount, poseCount) / tupleCount);
    });
    return responses;
  }

  private aimProbes({ offsets, count }: LayerProbes, map: CostMap | undefined, frame: Box): void {
    const { run } = this.kernel;
    // In a frame with no size, every window is empty.
    if (!map) return run.aimProbes(this.probes, offsets, count, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    const { left, top, right, bottom } = map.support;
    const { stride, box } = map.bounds;
    const costs = map.costs.at(0, 0);
    const bounds = map.bounds.at(box.left, 0);
    run.aimProbes(
      this.probes,
      offsets,
      count,
      left,
      top,
      right,
      bottom,
      frame.width,
      frame.height,
      costs,
      bounds,
      stride,
      box.left,
    );
  }
}
