// Rows are worked four pixels at a time, and may be read and written up to three past their end.

/** Copies a row with its values held within ±level, and blanks as 0. Zeros are put after it. */
function capRow(sky: usize, row: usize, width: i32, level: f32): void {
  const high = f32x4.splat(level);
  const low = f32x4.splat(-level);
  for (let x = 0; x < 4 * width; x += 16) {
    const value = v128.load(sky + x);
    const capped = f32x4.pmax(f32x4.pmin(value, high), low);
    v128.store(row + x, v128.and(capped, f32x4.eq(value, value)));
  }
  v128.store(row + 4 * width, f32x4.splat(0));
}

function blurred(centre: usize, step: i32, taps: usize, radius: i32): v128 {
  let sum = f32x4.mul(v128.load(centre), v128.load32_splat(taps));
  for (let tap = 1; tap <= radius; tap++) {
    const pair = f32x4.add(v128.load(centre - tap * step), v128.load(centre + tap * step));
    sum = f32x4.add(sum, f32x4.mul(pair, v128.load32_splat(taps + 4 * tap)));
  }
  return sum;
}

/** Caps and blurs each row. `row` is scratch space with `radius` zeros on both sides. */
export function blurRows(
  sky: usize,
  row: usize,
  target: usize,
  width: i32,
  height: i32,
  level: f32,
  taps: usize,
  radius: i32,
): void {
  for (let y = 0; y < height; y++) {
    capRow(sky + 4 * y * width, row, width, level);
    for (let x = 0; x < 4 * width; x += 16)
      v128.store(target + 4 * y * width + x, blurred(row + x, 4, taps, radius));
  }
  v128.store(target + 4 * height * width, f32x4.splat(0));
}

/** Blurs the columns of `rows`, which has `radius` rows of zeros on both sides, and adds the two layers. */
export function mapEmission(
  sky: usize,
  rows: usize,
  map: usize,
  width: i32,
  height: i32,
  level: f32,
  taps: usize,
  radius: i32,
): void {
  const zero = f32x4.splat(0);
  for (let at = 0; at < 4 * width * height; at += 16) {
    const value = v128.load(sky + at);
    const wide = f32x4.sub(blurred(rows + at, 4 * width, taps, radius), f32x4.splat(level / 2));
    const sharp = f32x4.sub(value, f32x4.splat(level));
    const sum = f32x4.add(f32x4.pmax(zero, wide), f32x4.pmax(zero, sharp));
    v128.store(map + at, v128.and(sum, f32x4.eq(value, value)));
  }
}
