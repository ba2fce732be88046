// Exact k-nearest search in a k-d tree. libs/lof/src/tree-kernel.ts lays out the memory and
// docs/kernel.md has the ideas. A "sum" is a distance before any square root.
import { BUCKET_ROWS, scanBucket } from './bucket';
import { clearHeap, sortHeap, worstSum } from './heap';

/** Splits within so few buckets rule out too little to pay for themselves. */
const LONGEST_RUN: usize = 8;

let buckets: usize;
let rows: usize;
let splits: usize;
let bucketCount: usize;
let columns: usize;
let isSquared: bool;

let points: usize;
let heaps: usize;
let heapSize: usize;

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

/**
 * For each of up to 16 points, writes its `count` nearest references to `found` as pairs of row
 * and sum, nearest first. The points go through the tree together, to read each bucket once.
 */
export function findNearest(values: usize, pointCount: i32, count: usize, found: usize): void {
  points = values;
  heaps = found;
  heapSize = count;
  for (let point = 0; point < pointCount; point++) clearHeap(heapOf(point), count);
  visit(0, bucketCount, (1 << pointCount) - 1);
  for (let point = 0; point < pointCount; point++) sortHeap(heapOf(point), count);
}

/** `visitors` has a bit for each point that may have a neighbour in these buckets. */
function visit(first: usize, end: usize, visitors: i32): void {
  if (visitors === 0) return;
  if (end - first <= LONGEST_RUN) {
    scanRun(first, end, visitors);
    return;
  }
  // The points' own side goes first, so that near references are known before far ones are met.
  const middle = (first + end) / 2;
  const isBelow = heightOver(middle, ctz(visitors)) < 0;
  if (isBelow) visit(first, middle, reaching(middle, 1, visitors));
  visit(middle, end, reaching(middle, -1, visitors));
  if (!isBelow) visit(first, middle, reaching(middle, 1, visitors));
}

function scanRun(first: usize, end: usize, visitors: i32): void {
  for (; visitors !== 0; visitors &= visitors - 1) {
    const point = valuesOf(ctz(visitors));
    const heap = heapOf(ctz(visitors));
    for (let row = first * BUCKET_ROWS; row < end * BUCKET_ROWS; row += BUCKET_ROWS) {
      scanBucket(
        buckets + row * columns * 4,
        rows + row * 4,
        point,
        columns,
        isSquared,
        heap,
        heapSize,
      );
    }
  }
}

/** The visitors that are near enough to the lower (`sign` 1) or upper (−1) side of a split. */
function reaching(split: usize, sign: f32, visitors: i32): i32 {
  for (let left = visitors; left !== 0; left &= left - 1) {
    const point = ctz(left);
    const gap = sign * heightOver(split, point);
    if ((isSquared ? gap * abs(gap) : gap) > worstSum(heapOf(point))) visitors ^= 1 << point;
  }
  return visitors;
}

/** A split is a column and a value, stored under the first bucket of its upper side. */
function heightOver(split: usize, point: i32): f32 {
  const at = splits + split * 8;
  return load<f32>(valuesOf(point) + load<usize>(at) * 4) - load<f32>(at, 4);
}

function valuesOf(point: i32): usize {
  return points + <usize>point * columns * 4;
}

function heapOf(point: i32): usize {
  return heaps + <usize>point * heapSize * 8;
}
