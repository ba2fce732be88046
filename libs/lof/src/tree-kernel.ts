import { instantiate } from '#wasm';
import type { Measure } from './metric.js';
import { BUCKET_ROWS, buildTree, type Tree } from './tree.js';

/** The exports of ../assembly, where each is described. */
interface Functions {
  setTree(
    buckets: number,
    rows: number,
    splits: number,
    bucketCount: number,
    columns: number,
    isSquared: boolean,
  ): void;
  findNearest(points: number, pointCount: number, count: number, found: number): void;
}

export interface NearReference {
  /** The reference's row. */
  readonly index: number;
  readonly distance: number;
}

/** Points in a k-d tree in WebAssembly memory. */
export class TreeKernel {
  /** Near points stand together in this order. */
  readonly rowOrder: Int32Array;
  private readonly kernel = instantiate<Functions>('lof');
  private readonly columnOrder: Int32Array;

  constructor(
    references: readonly Float32Array[],
    private readonly measure: Measure,
  ) {
    const points = references.map((reference) => measure.embed(reference));
    const { run, arena } = this.kernel;
    const tree = buildTree(points);
    const columns = tree.columnOrder.length;
    this.rowOrder = tree.rows;
    this.columnOrder = tree.columnOrder;
    const [buckets, splits] = [this.storeBuckets(points, tree), this.storeSplits(tree)];
    run.setTree(
      buckets,
      arena.copyIn(tree.rows),
      splits,
      tree.bucketCount,
      columns,
      measure.isSquared,
    );
  }

  /** The `count` nearest of up to 16 points, one point after another. There must be that many. */
  findNearest(points: readonly Float32Array[], count: number): NearReference[] {
    const { run, arena } = this.kernel;
    return arena.scoped(() => {
      const total = points.length * count;
      const found = arena.allocate(total * 8);
      run.findNearest(this.storePoints(points), points.length, count, found);
      const rows = arena.view(Int32Array, found, total * 2);
      const sums = arena.view(Float32Array, found, total * 2);
      const nearest: NearReference[] = [];
      for (let at = 0; at < rows.length; at += 2) {
        nearest.push({ index: rows[at], distance: this.measure.distance(sums[at + 1]) });
      }
      return nearest;
    });
  }

  private storePoints(points: readonly Float32Array[]): number {
    const { columnOrder } = this;
    const columns = columnOrder.length;
    const address = this.kernel.arena.allocate(points.length * columns * 4);
    const values = this.kernel.arena.view(Float32Array, address, points.length * columns);
    points.forEach((point, index) => {
      const embedded = this.measure.embed(point);
      for (let place = 0; place < columns; place++) {
        values[index * columns + place] = embedded[columnOrder[place]];
      }
    });
    return address;
  }

  /** Each bucket is stored column after column, so that a vector holds one column of four points. */
  private storeBuckets(
    points: readonly Float32Array[],
    { rows, bucketCount, columnOrder }: Tree,
  ): number {
    const { arena } = this.kernel;
    const bucketLength = BUCKET_ROWS * columnOrder.length;
    const address = arena.allocate(bucketCount * bucketLength * 4);
    const values = arena.view(Float32Array, address, bucketCount * bucketLength);
    values.fill(Infinity, (bucketCount - 1) * bucketLength);
    rows.forEach((row, slot) => {
      const point = points[row];
      const first = Math.floor(slot / BUCKET_ROWS) * bucketLength + (slot % BUCKET_ROWS);
      for (let place = 0; place < columnOrder.length; place++) {
        values[first + place * BUCKET_ROWS] = point[columnOrder[place]];
      }
    });
    return address;
  }

  private storeSplits({ splits, bucketCount, columnOrder }: Tree): number {
    const table = new DataView(new ArrayBuffer(bucketCount * 8));
    splits.forEach(({ column, value }, bucket) => {
      table.setInt32(bucket * 8, columnOrder.indexOf(column), true);
      table.setFloat32(bucket * 8 + 4, value, true);
    });
    return this.kernel.arena.copyIn(new Int32Array(table.buffer));
  }
}
