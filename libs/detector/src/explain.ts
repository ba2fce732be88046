import type { NearReference } from '#lof';
import type { Departure, Neighbour } from './assessment.js';
import type { Model } from './model/model.js';
import { columnSpreads } from './statistics.js';

const NEIGHBOURS_SHOWN = 5;
const DEPARTURES_SHOWN = 5;

/** Says why a source scored as it did: what is nearest to it, and how it differs from that. */
export class Explainer {
  private readonly spreads: Float64Array;
  /** The neighbours' mean descriptor, kept between calls to spare an allocation. */
  private readonly expected: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly names: readonly string[],
  ) {
    this.spreads = columnSpreads(model.descriptors);
    this.expected = new Float64Array(names.length);
  }

  explain(
    descriptor: Float32Array,
    nearest: readonly NearReference[],
  ): { neighbours: Neighbour[]; departures: Departure[] } {
    const shown = nearest.slice(0, NEIGHBOURS_SHOWN);
    const { references } = this.model;
    return {
      neighbours: shown.map(({ index, distance }) => {
        const { id, ra, dec } = references[index];
        return { id, ra, dec, distance };
      }),
      departures: this.departures(descriptor, shown),
    };
  }

  /** The filters that respond more to the source than to its neighbours, by most first. */
  tellingFilters(descriptor: Float32Array, nearest: readonly NearReference[]): Departure[] {
    const expected = this.meanOf(nearest.slice(0, NEIGHBOURS_SHOWN));
    return this.model.filters
      .map((_, index) => {
        const sigmas = (descriptor[index] - expected[index]) / (this.spreads[index] || Infinity);
        return {
          index,
          name: this.names[index],
          value: descriptor[index],
          expected: expected[index],
          sigmas,
        };
      })
      .filter(({ value }) => value > 0)
      .sort((a, b) => b.sigmas - a.sigmas);
  }

  private meanOf(shown: readonly NearReference[]): Float64Array {
    const expected = this.expected.fill(0);
    const { columns, values } = this.model.descriptors;
    for (const { index } of shown)
      for (let i = 0; i < columns; i++) expected[i] += values[index * columns + i];
    for (let i = 0; i < columns; i++) expected[i] /= shown.length;
    return expected;
  }

  private departures(descriptor: Float32Array, shown: readonly NearReference[]): Departure[] {
    const { spreads } = this;
    const expected = this.meanOf(shown);
    const largest: Departure[] = [];
    let smallestKept = -1;
    for (let index = 0; index < descriptor.length; index++) {
      const value = descriptor[index];
      const sigmas = spreads[index] > 0 ? (value - expected[index]) / spreads[index] : 0;
      if (Math.abs(sigmas) <= smallestKept) continue;
      let rank = Math.min(largest.length, DEPARTURES_SHOWN - 1);
      for (; rank > 0 && Math.abs(largest[rank - 1].sigmas) < Math.abs(sigmas); rank--) {
        largest[rank] = largest[rank - 1];
      }
      largest[rank] = { index, name: this.names[index], value, expected: expected[index], sigmas };
      if (largest.length === DEPARTURES_SHOWN) {
        smallestKept = Math.abs(largest[DEPARTURES_SHOWN - 1].sigmas);
      }
    }
    return largest;
  }
}
