import { offer, worstSum } from './heap';

export const BUCKET_ROWS: usize = 16;
const COLUMN_BYTES: usize = BUCKET_ROWS * 4;
const COLUMNS_PER_CHECK: usize = 8;

const sums = memory.data(<i32>COLUMN_BYTES, 16);

/**
 * Measures 16 references at once, a column at a time. Sums only grow, so the bucket is left as
 * soon as all 16 are past the worst in the heap.
 */
export function scanBucket(
  values: usize,
  rows: usize,
  point: usize,
  columns: usize,
  isSquared: bool,
  heap: usize,
  heapSize: usize,
): void {
  const worst = f32x4.splat(worstSum(heap));
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = point + columns * 4; point < end;) {
    const check = min(point + COLUMNS_PER_CHECK * 4, end);
    for (; point < check; point += 4, values += COLUMN_BYTES) {
      const own = v128.load32_splat(point);
      if (isSquared) {
        a = addSquare(a, own, v128.load(values, 0));
        b = addSquare(b, own, v128.load(values, 16));
        c = addSquare(c, own, v128.load(values, 32));
        d = addSquare(d, own, v128.load(values, 48));
      } else {
        a = addAbsolute(a, own, v128.load(values, 0));
        b = addAbsolute(b, own, v128.load(values, 16));
        c = addAbsolute(c, own, v128.load(values, 32));
        d = addAbsolute(d, own, v128.load(values, 48));
      }
    }
    const least = f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d));
    if (i32x4.bitmask(f32x4.le(least, worst)) === 0) return;
  }
  let near = keep(a, 0, worst) | keep(b, 4, worst) | keep(c, 8, worst) | keep(d, 12, worst);
  for (; near !== 0; near &= near - 1) {
    offer(heap, heapSize, load<f32>(sums + ctz(near) * 4), load<u32>(rows + ctz(near) * 4));
  }
}

function addSquare(sum: v128, own: v128, others: v128): v128 {
  const difference = f32x4.sub(own, others);
  return f32x4.add(sum, f32x4.mul(difference, difference));
}

function addAbsolute(sum: v128, own: v128, others: v128): v128 {
  return f32x4.add(sum, f32x4.abs(f32x4.sub(own, others)));
}

/** Stores four sums, and returns a bit for each that is within `worst`. */
function keep(four: v128, first: i32, worst: v128): i32 {
  v128.store(sums + first * 4, four);
  return i32x4.bitmask(f32x4.le(four, worst)) << first;
}
