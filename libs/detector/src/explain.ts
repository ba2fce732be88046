import type { NearReference } from '#lof';
import type { Departure, Neighbour } from './assessment.js';
import type { Model } from './model/model.js';
import { columnSpreads } from './statistics.js';

const NEIGHBOURS_SHOWN = 5;
const DEPARTURES_SHOWN = 5;

/** Says why a source scored as it did: what is nearest to it, and how it differs from that. */
export class Explainer {
  private readonly spreads: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly names: readonly string[],
  ) {
    this.spreads = columnSpreads(model.descriptors);
  }

  explain(
    descriptor: Float32Array,
    nearest: readonly NearReference[],
  ): { neighbours: Neighbour[]; departures: Departure[] } {
    const shown = nearest.slice(0, NEIGHBOURS_SHOWN);
    const { references } = this.model;
    return {
      neighbours: shown.map(({ index, distance }) => ({ ...references[index], distance })),
      departures: this.departures(descriptor, shown),
    };
  }

  private departures(descriptor: Float32Array, shown: readonly NearReference[]): Departure[] {
    const { columns, values } = this.model.descriptors;
    const largest: Departure[] = [];
    for (let index = 0; index < columns; index++) {
      let expected = 0;
      for (const near of shown) expected += values[near.index * columns + index] / shown.length;
      const value = descriptor[index];
      const sigmas = this.spreads[index] > 0 ? (value - expected) / this.spreads[index] : 0;
      const rank = largest.findLastIndex((other) => Math.abs(other.sigmas) >= Math.abs(sigmas)) + 1;
      if (rank === DEPARTURES_SHOWN) continue;
      largest.splice(rank, 0, { index, name: this.names[index], value, expected, sigmas });
      largest.length = Math.min(largest.length, DEPARTURES_SHOWN);
    }
    return largest;
  }
}
