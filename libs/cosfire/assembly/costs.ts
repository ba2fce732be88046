// A cost is −log₂ of a response, counted from the cutout's strongest one so that it is never
// negative. The geometric mean of responses is then a mean of costs, and zero costs infinity.

const SQRT_HALF_BITS = 0x3f3504f3;
const TWO_OVER_LN_2: f32 = 2.88539008;

/**
 * Turns responses into costs in place. It also writes each to `steps` as a 16-bit count of
 * steps, rounded down and held at `mostSteps`, with 65535 for infinity.
 */
export function toCosts(
  plane: usize,
  steps: usize,
  stride: usize,
  width: usize,
  height: usize,
  logCeiling: f32,
  stepsPerCost: f32,
  mostSteps: f32,
): void {
  const ceiling = f32x4.splat(logCeiling);
  const scale = f32x4.splat(stepsPerCost);
  const most = f32x4.splat(mostSteps);
  for (let row: usize = 0; row < height * stride; row += stride) {
    for (let at = row; at < row + width * 4; at += 16) {
      const responses = v128.load(plane + at);
      const isZero = f32x4.eq(responses, f32x4.splat(0));
      const costs = f32x4.sub(ceiling, log2(responses));
      v128.store(plane + at, v128.bitselect(f32x4.splat(Infinity), costs, isZero));

      const counts = i32x4.trunc_sat_f32x4_s(f32x4.pmin(f32x4.mul(costs, scale), most));
      const marked = v128.or(counts, i32x4.shr_u(isZero, 16));
      v128.store64_lane(steps + at / 2, i16x8.narrow_i32x4_u(marked, marked), 0);
    }
  }
}

/** Splits x into 2ᵉ·m with m in [√½, √2), and takes ln m = 2 artanh((m − 1)/(m + 1)) by its series. */
function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(SQRT_HALF_BITS)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const square = f32x4.mul(s, s);
  let series = f32x4.splat(TWO_OVER_LN_2 / 7);
  series = f32x4.add(f32x4.mul(series, square), f32x4.splat(TWO_OVER_LN_2 / 5));
  series = f32x4.add(f32x4.mul(series, square), f32x4.splat(TWO_OVER_LN_2 / 3));
  series = f32x4.add(f32x4.mul(series, square), f32x4.splat(TWO_OVER_LN_2));
  return f32x4.add(f32x4.convert_i32x4_s(exponent), f32x4.mul(series, s));
}
