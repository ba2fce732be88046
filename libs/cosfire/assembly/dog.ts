import { greatestFloat } from '../../wasm/assembly/lanes';

/** The greatest value of `plus` − `minus`, or 0 if none is positive. */
export function peakDifference(
  plus: usize,
  minus: usize,
  stride: usize,
  width: usize,
  height: usize,
): f32 {
  let peak = f32x4.splat(0);
  for (let row: usize = 0; row < height * stride; row += stride) {
    for (let at = row; at < row + width * 4; at += 16) {
      peak = f32x4.pmax(peak, f32x4.sub(v128.load(plus + at), v128.load(minus + at)));
    }
  }
  return greatestFloat(peak);
}

/** Writes `plus` − `minus` where it reaches `level`, and zero elsewhere. */
export function keepDifference(
  plus: usize,
  minus: usize,
  target: usize,
  stride: usize,
  width: usize,
  height: usize,
  level: f32,
): void {
  const levels = f32x4.splat(level);
  for (let row: usize = 0; row < height * stride; row += stride) {
    for (let at = row; at < row + width * 4; at += 16) {
      const difference = f32x4.sub(v128.load(plus + at), v128.load(minus + at));
      v128.store(target + at, v128.and(difference, f32x4.ge(difference, levels)));
    }
  }
}
