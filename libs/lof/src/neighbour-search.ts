import { rowOf, type Matrix } from './matrix.js';
import { MEASURES, type Measure, type Metric } from './metric.js';
import { TreeKernel } from './tree-kernel.js';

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

/** Sums of squares of anything larger could overflow single precision. */
const LARGEST_VALUE = 1e15;

/** Exact k-nearest search. Of references at the same distance, the earlier row comes first. */
export class NeighbourSearch {
  private readonly measure: Measure;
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
    this.measure = MEASURES[metric];
    const points = Array.from({ length: rows }, (_, row) =>
      this.measure.embed(rowOf(references, row)),
    );
    this.tree = new TreeKernel(points, this.measure.isSquared);
  }

  /** The `wanted` nearest references, or all if there are fewer, nearest first. */
  nearest(point: Float32Array, wanted: number): NearReference[] {
    const { rows, columns } = this.references;
    if (point.length !== columns) {
      throw new RangeError(`the point has ${point.length} values, and the references ${columns}`);
    }
    checkValues(point, 'the point');
    const found: NearReference[] = [];
    this.tree.findNearest(this.measure.embed(point), countUpTo(wanted, rows), (index, sum) =>
      found.push({ index, distance: this.measure.distance(sum) }),
    );
    return found;
  }

  amongReferences(wanted: number): NeighbourTable {
    const { rows } = this.references;
    const count = countUpTo(wanted, rows - 1);
    const indices = new Int32Array(rows * count);
    const distances = new Float64Array(rows * count);
    // In this order each search finds in the cache what the last one read.
    for (const row of this.tree.rowOrder) {
      let at = row * count;
      this.tree.findNearest(
        this.measure.embed(rowOf(this.references, row)),
        count + 1,
        (index, sum) => {
          // Among enough copies of itself a reference may not be found, and then one is left over.
          if (index === row || at === (row + 1) * count) return;
          indices[at] = index;
          distances[at++] = this.measure.distance(sum);
        },
      );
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
