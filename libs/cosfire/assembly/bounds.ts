/**
 * For every pixel, the least of `steps` in the 4×4 block that starts there.
 *
 * The search reads every fourth pixel of a row, so each row of `bounds` is dealt into four runs
 * by column modulo 4. One load then holds the bounds of 8 blocks that lie side by side.
 * Both planes are given at column 0, and `left` is a multiple of 8.
 */
export function blockBounds(
  steps: usize,
  bounds: usize,
  stride: usize,
  left: usize,
  right: usize,
  height: usize,
): void {
  for (let x = left; x < right; x += 8) boundColumn(steps + x * 2, bounds + x / 2, stride, height);
}

function boundColumn(steps: usize, bounds: usize, stride: usize, height: usize): void {
  let first = leastAlongRow(steps);
  let second = leastAlongRow(steps + stride);
  let third = leastAlongRow(steps + 2 * stride);
  for (let row: usize = 0; row < height * stride; row += stride) {
    const fourth = leastAlongRow(steps + row + 3 * stride);
    const least = i16x8.min_u(i16x8.min_u(first, second), i16x8.min_u(third, fourth));
    deal(least, bounds + row, stride / 4);
    first = second;
    second = third;
    third = fourth;
  }
}

function leastAlongRow(at: usize): v128 {
  return i16x8.min_u(
    i16x8.min_u(v128.load(at, 0), v128.load(at, 2)),
    i16x8.min_u(v128.load(at, 4), v128.load(at, 6)),
  );
}

function deal(eight: v128, at: usize, runBytes: usize): void {
  const pairs = v128.shuffle<u16>(eight, eight, 0, 4, 1, 5, 2, 6, 3, 7);
  v128.store32_lane(at, pairs, 0);
  v128.store32_lane(at + runBytes, pairs, 1);
  v128.store32_lane(at + 2 * runBytes, pairs, 2);
  v128.store32_lane(at + 3 * runBytes, pairs, 3);
}
