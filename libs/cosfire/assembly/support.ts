import { isFiniteLane } from '../../wasm/assembly/lanes';

/** Copies rows, with zero for a blank pixel. The 4 pixels after each target row are left at zero. */
export function copyFinite(
  source: usize,
  target: usize,
  targetStride: usize,
  width: usize,
  height: usize,
): void {
  for (let row: usize = 0; row < height; row++) {
    for (let x: usize = 0; x < width * 4; x += 16) {
      const pixels = v128.load(source + x);
      v128.store(target + x, v128.and(pixels, isFiniteLane(pixels)));
    }
    v128.store(target + width * 4, f32x4.splat(0));
    source += width * 4;
    target += targetStride;
  }
}

/** Writes the left, top, right and bottom of the box around the pixels that are not zero. */
export function findSupport(
  plane: usize,
  stride: usize,
  width: i32,
  height: i32,
  box: usize,
): void {
  let left = width;
  let top = height;
  let right = 0;
  let bottom = 0;
  for (let y = 0; y < height; y++, plane += stride) {
    if (isZeroRow(plane, width)) continue;
    top = min(top, y);
    bottom = y + 1;
    left = firstNotZero(plane, left);
    right = endOfNotZero(plane, right, width);
  }
  v128.store(box, i32x4(left, top, right, bottom));
}

function isZeroRow(row: usize, width: i32): bool {
  let any = f32x4.splat(0);
  for (let x = 0; x < width; x += 4) any = v128.or(any, v128.load(row + x * 4));
  return !v128.any_true(any);
}

function firstNotZero(row: usize, end: i32): i32 {
  let x = 0;
  while (x + 4 <= end && !v128.any_true(v128.load(row + x * 4))) x += 4;
  while (x < end && load<u32>(row + x * 4) === 0) x++;
  return x;
}

function endOfNotZero(row: usize, start: i32, end: i32): i32 {
  let x = end;
  while (x - 4 >= start && !v128.any_true(v128.load(row + x * 4 - 16))) x -= 4;
  while (x > start && load<u32>(row + x * 4 - 4) === 0) x--;
  return x;
}
