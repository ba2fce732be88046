import type { FilterBank, Polarity } from './bank.js';
import { posesOf, type PlacedTuple } from './poses.js';

/** A DoG map blurred for the tuples of one radius. */
export interface Layer {
  readonly polarity: Polarity;
  readonly rho: number;
  /** Every offset at which some pose of some filter reads this layer, and its place among all probes. */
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
    this.filters = filters.map((filter) =>
      Int32Array.from(
        posesOf(filter, settings).flatMap((pose) => pose.map((tuple) => this.probeOf(tuple))),
      ),
    );
  }

  private probeOf({ polarity, rho, dx, dy }: PlacedTuple): number {
    let layer = this.layers.findIndex((one) => one.rho === rho && one.polarity === polarity);
    if (layer < 0) layer = this.layers.push({ polarity, rho, probes: [] }) - 1;

    const key = (layer * 4096 + dy) * 4096 + dx;
    const known = this.probeIndices.get(key);
    if (known !== undefined) return known;
    this.probeIndices.set(key, this.probeCount);
    this.layers[layer].probes.push({ index: this.probeCount, dx, dy });
    return this.probeCount++;
  }
}
