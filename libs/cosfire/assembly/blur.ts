/**
 * One pass of a symmetric blur, 16 pixels at a time. `step` is the distance between the pixels
 * that it mixes: 4 along rows, or the source's stride down columns. `taps` runs from the centre
 * outwards. The 16 pixels after each target row are left at zero.
 */
export function convolve(
  source: usize,
  sourceStride: usize,
  target: usize,
  targetStride: usize,
  width: usize,
  height: usize,
  taps: usize,
  radius: usize,
  step: usize,
): void {
  for (let row: usize = 0; row < height; row++) {
    for (let x: usize = 0; x < width * 4; x += 64) {
      convolveSixteen(source + x, target + x, taps, taps + radius * 4, step);
    }
    zeroSixteen(target + width * 4);
    source += sourceStride;
    target += targetStride;
  }
}

function convolveSixteen(centre: usize, target: usize, tap: usize, last: usize, step: usize): void {
  let weight = v128.load32_splat(tap);
  let a = f32x4.mul(weight, v128.load(centre, 0));
  let b = f32x4.mul(weight, v128.load(centre, 16));
  let c = f32x4.mul(weight, v128.load(centre, 32));
  let d = f32x4.mul(weight, v128.load(centre, 48));
  let before = centre;
  let after = centre;
  while (tap < last) {
    tap += 4;
    before -= step;
    after += step;
    weight = v128.load32_splat(tap);
    a = addPair(a, weight, v128.load(before, 0), v128.load(after, 0));
    b = addPair(b, weight, v128.load(before, 16), v128.load(after, 16));
    c = addPair(c, weight, v128.load(before, 32), v128.load(after, 32));
    d = addPair(d, weight, v128.load(before, 48), v128.load(after, 48));
  }
  v128.store(target, a, 0);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
}

function addPair(sum: v128, weight: v128, before: v128, after: v128): v128 {
  return f32x4.add(sum, f32x4.mul(weight, f32x4.add(before, after)));
}

function zeroSixteen(target: usize): void {
  const zero = f32x4.splat(0);
  v128.store(target, zero, 0);
  v128.store(target, zero, 16);
  v128.store(target, zero, 32);
  v128.store(target, zero, 48);
}
