// Exact k-nearest search in a k-d tree. libs/lof/src/neighbour-search.ts lays out the memory and
// docs/kernel.md has the ideas. A "sum" is a distance before any square root.
import { scanBucket, BUCKET_ROWS } from './bucket';
import { nearest } from './nearest';

let buckets: usize;
let rows: usize;
let splits: usize;
let bucketCount: usize;
let columns: usize;
let isSquared: bool;
let point: usize;

export function setTree(
  bucketValues: usize,
  bucketRows: usize,
  splitTable: usize,
  count: usize,
  columnCount: usize,
  squared: bool,
): void {
  buckets = bucketValues;
  rows = bucketRows;
  splits = splitTable;
  bucketCount = count;
  columns = columnCount;
  isSquared = squared;
}

/** Writes the `count` nearest references to `found` as pairs of row and sum, nearest first. */
export function findNearest(target: usize, count: usize, found: usize): void {
  point = target;
  nearest.start(found, count);
  visit(0, bucketCount);
  nearest.sort();
}

/** The point's own side goes first, so that near references are known before far ones are met. */
function visit(first: usize, end: usize): void {
  if (end - first === 1) {
    scanBucket(
      buckets + first * columns * BUCKET_ROWS * 4,
      rows + first * BUCKET_ROWS * 4,
      point,
      columns,
      isSquared,
    );
    return;
  }
  // A split is a column and a value, stored under the first bucket of its upper side.
  const middle = (first + end) / 2;
  const split = splits + middle * 8;
  const gap = load<f32>(point + load<usize>(split) * 4) - load<f32>(split, 4);
  const isLower = gap < 0;
  visit(isLower ? first : middle, isLower ? middle : end);
  if ((isSquared ? gap * gap : abs(gap)) > nearest.worstSum()) return;
  visit(isLower ? middle : first, isLower ? end : middle);
}
