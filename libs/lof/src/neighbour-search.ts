import { rowOf, type Matrix } from './matrix.js';
import { distance, type Metric } from './metric.js';

export interface NearReference {
  /** The reference's row. */
  readonly index: number;
  readonly distance: number;
}

/** Each reference's `count` nearest others, nearest first, one reference after another. */
export interface NeighbourTable {
  readonly count: number;
  readonly indices: Int32Array;
  readonly distances: Float64Array;
}

/** Exact k-nearest search. Of references at the same distance, the earlier row comes first. */
export class NeighbourSearch {
  constructor(
    private readonly references: Matrix,
    private readonly metric: Metric,
  ) {}

  nearest(point: Float32Array, count: number): NearReference[] {
    return Array.from({ length: this.references.rows }, (_, index) => ({
      index,
      distance: distance(this.metric, point, rowOf(this.references, index)),
    }))
      .sort((a, b) => a.distance - b.distance)
      .slice(0, count);
  }

  amongReferences(wanted: number): NeighbourTable {
    const { rows } = this.references;
    const count = Math.min(wanted, rows - 1);
    const indices = new Int32Array(rows * count);
    const distances = new Float64Array(rows * count);
    for (let row = 0; row < rows; row++) {
      const near = this.nearest(rowOf(this.references, row), count + 1);
      const others = near.filter(({ index }) => index !== row);
      for (let rank = 0; rank < count; rank++) {
        indices[row * count + rank] = others[rank].index;
        distances[row * count + rank] = others[rank].distance;
      }
    }
    return { count, indices, distances };
  }
}
