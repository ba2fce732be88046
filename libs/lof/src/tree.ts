export const BUCKET_ROWS = 16;

/** Enough points to tell which columns vary most. A poor choice costs speed alone. */
const SAMPLED_POINTS = { forSplit: 24, forOrder: 512 };

/** A balanced k-d tree whose leaves are buckets of consecutive `rows`. */
export interface Tree {
  readonly rows: Int32Array;
  readonly bucketCount: number;
  /** The split between two neighbouring buckets stands under the second one's number. */
  readonly splits: { readonly column: number; readonly value: number }[];
  /** The most varied first, so that far points show themselves in the first few. */
  readonly columnOrder: Int32Array;
}

export function buildTree(points: readonly Float32Array[]): Tree {
  const rows = Int32Array.from(points.keys());
  const bucketCount = Math.ceil(rows.length / BUCKET_ROWS);
  const overall = variances(points, rows, SAMPLED_POINTS.forOrder);
  const columnOrder = Int32Array.from(overall.keys()).sort((a, b) => overall[b] - overall[a]);
  const splits: Tree['splits'] = [];

  const divide = (first: number, end: number): void => {
    if (end - first < 2) return;
    const part = rows.subarray(first * BUCKET_ROWS, end * BUCKET_ROWS);
    const column = indexOfLargest(variances(points, part, SAMPLED_POINTS.forSplit));
    const middle = (first + end) >> 1;
    const value = partition(points, part, column, (middle - first) * BUCKET_ROWS);
    splits[middle] = { column, value };
    divide(first, middle);
    divide(middle, end);
  };
  divide(0, bucketCount);
  return { rows, bucketCount, splits, columnOrder };
}

/** Moves the `lowerCount` rows that are least in the column to the front, and gives the next value. */
function partition(
  points: readonly Float32Array[],
  rows: Int32Array,
  column: number,
  lowerCount: number,
): number {
  const keys = new Float32Array(rows.length);
  for (let at = 0; at < rows.length; at++) keys[at] = points[rows[at]][column];
  const sorted = keys.toSorted();
  const value = sorted[lowerCount];
  const before = rows.slice();
  let lower = 0;
  let equal = sorted.indexOf(value);
  let higher = sorted.lastIndexOf(value) + 1;
  for (let at = 0; at < rows.length; at++) {
    rows[keys[at] < value ? lower++ : keys[at] > value ? higher++ : equal++] = before[at];
  }
  return value;
}

function indexOfLargest(values: Float64Array): number {
  let largest = 0;
  for (let at = 1; at < values.length; at++) if (values[at] > values[largest]) largest = at;
  return largest;
}

/** Of each column, over up to `most` evenly spaced rows. */
function variances(points: readonly Float32Array[], rows: Int32Array, most: number): Float64Array {
  const count = Math.min(rows.length, most);
  const sums = new Float64Array(points[0].length);
  const squares = new Float64Array(sums.length);
  for (let drawn = 0; drawn < count; drawn++) {
    const point = points[rows[Math.floor((drawn * rows.length) / count)]];
    for (let column = 0; column < point.length; column++) {
      sums[column] += point[column];
      squares[column] += point[column] * point[column];
    }
  }
  for (let column = 0; column < sums.length; column++) {
    squares[column] = squares[column] / count - (sums[column] / count) ** 2;
  }
  return squares;
}
