import type { Box } from './box.js';
import type { CostMap, CostMaps } from './cost-maps.js';
import type { Kernel } from './kernel.js';
import type { Layer, Plan } from './plan.js';

// The sizes of the records in ../assembly/records.ts.
const PROBE_BYTES = 16;
const POSE_BYTES = 32;
const READ_BYTES = 8;
const TILE_BYTES = 80;
const [TILE_WIDTH_PX, TILE_HEIGHT_PX] = [32, 16];

/** Finds each filter's strongest response without visiting the blocks that cannot hold it. */
export class Search {
  private readonly filters: { readonly tuples: number; readonly tupleCount: number }[];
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
    this.plan.layers.forEach((layer, index) => this.aimProbes(layer, layers[index], frame));
    run.prepareSearch(this.probes, this.poses, this.reads, tiles, stride, stepsPerCost);

    const responses = new Float32Array(this.filters.length);
    this.filters.forEach(({ tuples, tupleCount }, filter) => {
      responses[filter] =
        ceiling * 2 ** (-run.leastCost(tuples, tupleCount, poseCount) / tupleCount);
    });
    return responses;
  }

  /** Tells each probe where in the frame a filter may stand for it to respond, and where to read. */
  private aimProbes({ probes }: Layer, map: CostMap | undefined, frame: Box): void {
    const { probeCount } = this.plan;
    const shorts = this.kernel.arena.view(Int16Array, this.probes, probeCount * 8);
    const words = this.kernel.arena.view(Int32Array, this.probes, probeCount * 4);
    if (!map) {
      for (const { index } of probes) shorts.fill(0, index * 8, index * 8 + 4);
      return;
    }
    const { left, top, right, bottom } = map.support;
    const { right: frameRight, bottom: frameBottom } = frame;
    const { stride, box } = map.bounds;
    const [costs, bounds, firstColumn] = [map.costs.at(0, 0), map.bounds.at(box.left, 0), box.left];
    for (let at = 0; at < probes.length; at++) {
      const { index, dx, dy } = probes[at];
      shorts[index * 8] = Math.max(left - dx, 0);
      shorts[index * 8 + 1] = Math.max(top - dy, 0);
      shorts[index * 8 + 2] = Math.max(dx - right, -frameRight);
      shorts[index * 8 + 3] = Math.max(dy - bottom, -frameBottom);
      words[index * 4 + 2] = costs + dy * 2 * stride + dx * 4;
      // Each row of bounds is dealt into four runs: see ../assembly/bounds.ts.
      const column = dx - firstColumn;
      words[index * 4 + 3] =
        bounds + dy * stride + (column & 3) * (stride >> 2) + (column >> 2) * 2;
    }
  }
}
