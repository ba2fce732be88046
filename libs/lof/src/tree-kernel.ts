import { instantiate } from '#wasm';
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
  findNearest(point: number, count: number, found: number): void;
}

/** Points in a k-d tree in WebAssembly memory. */
export class TreeKernel {
  /** Near points stand together in this order. */
  readonly rowOrder: Int32Array;
  private readonly kernel = instantiate<Functions>('lof');
  private readonly columnOrder: Int32Array;
  private readonly point: number;
  private readonly found: number;

  constructor(points: readonly Float32Array[], isSquared: boolean) {
    const { run, arena } = this.kernel;
    const tree = buildTree(points);
    const columns = tree.columnOrder.length;
    this.rowOrder = tree.rows;
    this.columnOrder = tree.columnOrder;
    this.point = arena.allocate(columns * 4);
    this.found = arena.allocate(points.length * 8);
    const [buckets, splits] = [this.storeBuckets(points, tree), this.storeSplits(tree)];
    run.setTree(buckets, arena.copyIn(tree.rows), splits, tree.bucketCount, columns, isSquared);
  }

  /** Calls `take` for the `count` nearest points, nearest first. There must be that many. */
  findNearest(point: Float32Array, count: number, take: (row: number, sum: number) => void): void {
    const { run, arena } = this.kernel;
    const { columnOrder } = this;
    const reordered = arena.view(Float32Array, this.point, columnOrder.length);
    for (let place = 0; place < columnOrder.length; place++)
      reordered[place] = point[columnOrder[place]];
    run.findNearest(this.point, count, this.found);
    const rows = arena.view(Int32Array, this.found, count * 2);
    const sums = arena.view(Float32Array, this.found, count * 2);
    for (let rank = 0; rank < count; rank++) take(rows[2 * rank], sums[2 * rank + 1]);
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
    return this.kernel.arena.copyIn(table);
  }
}
