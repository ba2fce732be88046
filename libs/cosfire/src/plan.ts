import type { FilterBank, Polarity } from './bank.js';
import { posesOf, type PlacedTuple } from './poses.js';

/** A DoG map blurred for the tuples of one radius. */
export interface Layer {
  readonly polarity: Polarity;
  readonly rho: number;
  /** Every offset at which this layer is read, with its place among the probes of all layers. */
  readonly probes: { readonly index: number; readonly dx: number; readonly dy: number }[];
}

/** A bank with its repeats taken out: tens of thousands of turned tuples share a few probes. */
export class Plan {
  readonly layers: Layer[] = [];
  readonly poseCount: number;
  /** For each filter, pose after pose, the index of each tuple's probe. */
  readonly filters: Int32Array[];
  probeCount = 0;
  private readonly probeIndices = new Map<number, number>();

  constructor({ settings, filters }: FilterBank) {
    this.poseCount = settings.orientations * (settings.mirrored ? 2 : 1);
    this.filters = filters.map((filter) => {
      const probes = new Int32Array(this.poseCount * filter.length);
      let next = 0;
      for (const pose of posesOf(filter, settings)) {
        for (const tuple of pose) probes[next++] = this.probeOf(tuple);
      }
      return probes;
    });
  }

  private probeOf({ polarity, rho, dx, dy }: PlacedTuple): number {
    let layer = this.layers.findIndex((one) => one.rho === rho && one.polarity === polarity);
    if (layer < 0) layer = this.layers.push({ polarity, rho, probes: [] }) - 1;

    // Offsets are at most 1024 pixels either way.
    const key = (layer * 4096 + dy) * 4096 + dx;
    const known = this.probeIndices.get(key);
    if (known !== undefined) return known;
    this.probeIndices.set(key, this.probeCount);
    this.layers[layer].probes.push({ index: this.probeCount, dx, dy });
    return this.probeCount++;
  }
}
