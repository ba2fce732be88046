import { nearest } from './nearest';

export const BUCKET_ROWS: usize = 16;
const COLUMN_BYTES: usize = BUCKET_ROWS * 4;
const COLUMNS_PER_CHECK: usize = 8;

const sums = memory.data(<i32>COLUMN_BYTES, 16);

/**
 * Measures 16 references at once, a column at a time. Sums only grow, so the bucket is left as
 * soon as all 16 are past the worst of the nearest.
 */
export function scanBucket(
  values: usize,
  rows: usize,
  point: usize,
  columns: usize,
  isSquared: bool,
): void {
  const worst = f32x4.splat(nearest.worstSum());
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = point + columns * 4; point < end;) {
    const check = min(point + COLUMNS_PER_CHECK * 4, end);
    for (; point < check; point += 4, values += COLUMN_BYTES) {
      const own = v128.load32_splat(point);
      a = addTerm(a, f32x4.sub(own, v128.load(values, 0)), isSquared);
      b = addTerm(b, f32x4.sub(own, v128.load(values, 16)), isSquared);
      c = addTerm(c, f32x4.sub(own, v128.load(values, 32)), isSquared);
      d = addTerm(d, f32x4.sub(own, v128.load(values, 48)), isSquared);
    }
    const least = f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d));
    if (!v128.any_true(f32x4.le(least, worst))) return;
  }
  let near = keep(a, 0, worst) | keep(b, 4, worst) | keep(c, 8, worst) | keep(d, 12, worst);
  for (; near !== 0; near &= near - 1) {
    nearest.offer(load<f32>(sums + ctz(near) * 4), load<u32>(rows + ctz(near) * 4));
  }
}

function addTerm(sum: v128, difference: v128, isSquared: bool): v128 {
  return f32x4.add(sum, isSquared ? f32x4.mul(difference, difference) : f32x4.abs(difference));
}

/** Stores four sums, and returns a bit for each that is within `worst`. */
function keep(four: v128, first: i32, worst: v128): i32 {
  v128.store(sums + first * 4, four);
  return i32x4.bitmask(f32x4.le(four, worst)) << first;
}
