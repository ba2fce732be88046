/**
 * Writes four doubles: how many pixels lie in [low, high], how many finite ones lie below it,
 * and over the first kind the sum and the sum of squares of their distance from `centre`.
 */
export function sumMoments(
  pixels: usize,
  count: usize,
  low: f64,
  high: f64,
  centre: f64,
  moments: usize,
): void {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  const centres = f64x2.splat(centre);
  const minusInfinity = f64x2.splat(-Infinity);
  let inside = i64x2.splat(0);
  let below = i64x2.splat(0);
  let sum = f64x2.splat(0);
  let squares = f64x2.splat(0);
  for (let at = pixels; at < pixels + count * 4; at += 8) {
    const values = f64x2.promote_low_f32x4(v128.load64_zero(at));
    const isInside = v128.and(f64x2.ge(values, lows), f64x2.le(values, highs));
    const offsets = v128.and(f64x2.sub(values, centres), isInside);
    // A true lane is −1.
    inside = i64x2.sub(inside, isInside);
    below = i64x2.sub(below, v128.and(f64x2.lt(values, lows), f64x2.gt(values, minusInfinity)));
    sum = f64x2.add(sum, offsets);
    squares = f64x2.add(squares, f64x2.mul(offsets, offsets));
  }
  store<f64>(moments, <f64>(i64x2.extract_lane(inside, 0) + i64x2.extract_lane(inside, 1)), 0);
  store<f64>(moments, <f64>(i64x2.extract_lane(below, 0) + i64x2.extract_lane(below, 1)), 8);
  store<f64>(moments, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1), 16);
  store<f64>(moments, f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1), 24);
}
