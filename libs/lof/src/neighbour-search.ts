import { rowOf, type Matrix } from './matrix.js';
import { MEASURES, type Metric } from './metric.js';
import { TreeKernel, type NearReference } from './tree-kernel.js';
import { BUCKET_ROWS } from './tree.js';

/** Each reference's `count` nearest others, nearest first, one reference after another. */
export interface NeighbourTable {
  readonly count: number;
  readonly indices: Int32Array;
  readonly distances: Float64Array;
}

/** Sums of squares of anything larger could overflow single precision. */
const LARGEST_VALUE = 1e15;

/** Exact k-nearest search. Of references at the same distance, the earlier row comes first. */
export class NeighbourSearch {
  private readonly tree: TreeKernel;

  constructor(
    private readonly references: Matrix,
    metric: Metric,
  ) {
    const { rows, columns, values } = references;
    if (rows < 1 || columns < 1 || values.length !== rows * columns) {
      throw new RangeError(`${values.length} values do not make ${rows} references of ${columns}`);
    }
    checkValues(values, 'a reference');
    const points = Array.from({ length: rows }, (_, row) => rowOf(references, row));
    this.tree = new TreeKernel(points, MEASURES[metric]);
  }

  /** The `wanted` nearest references, or all if there are fewer, nearest first. */
  nearest(point: Float32Array, wanted: number): NearReference[] {
    const { rows, columns } = this.references;
    if (point.length !== columns) {
      throw new RangeError(`the point has ${point.length} values, and the references ${columns}`);
    }
    checkValues(point, 'the point');
    return this.tree.findNearest([point], countUpTo(wanted, rows));
  }

  /** Each reference's `wanted` nearest others, or all if there are fewer. */
  amongReferences(wanted: number): NeighbourTable {
    const { rows } = this.references;
    const count = countUpTo(wanted, rows - 1);
    const indices = new Int32Array(rows * count);
    const distances = new Float64Array(rows * count);
    // The references of one bucket are near each other, so they share most of their search.
    for (let first = 0; first < rows; first += BUCKET_ROWS) {
      const bucket = [...this.tree.rowOrder.subarray(first, first + BUCKET_ROWS)];
      const points = bucket.map((row) => rowOf(this.references, row));
      const found = this.tree.findNearest(points, count + 1);
      bucket.forEach((row, slot) => {
        for (let from = slot * (count + 1), to = row * count; to < (row + 1) * count; from++) {
          if (found[from].index === row) continue;
          indices[to] = found[from].index;
          distances[to++] = found[from].distance;
        }
      });
    }
    return { count, indices, distances };
  }
}

function countUpTo(wanted: number, available: number): number {
  if (!Number.isInteger(wanted) || wanted < 1) {
    throw new RangeError(`the number of neighbours must be a whole number from 1, not ${wanted}`);
  }
  return Math.min(wanted, available);
}

function checkValues(values: Float32Array, owner: string): void {
  for (let at = 0; at < values.length; at++) {
    if (!(Math.abs(values[at]) <= LARGEST_VALUE))
      throw new RangeError(`${owner} holds ${values[at]}`);
  }
}
