// The two kinds of FITS pixel that surveys send, from big-endian samples to floats with NaN for a
// blank or an infinity. ../src/fits/plain-pixels.ts drives them. Counts are rounded up to 4.
import { isFiniteLane } from '../../wasm/assembly/lanes';

/** In place. */
export function decodeFloats(samples: usize, count: usize): void {
  const blanks = f32x4.splat(NaN);
  for (let at = samples; at < samples + count * 4; at += 16) {
    const bytes = v128.load(at);
    const values = i8x16.shuffle(
      bytes,
      bytes,
      3,
      2,
      1,
      0,
      7,
      6,
      5,
      4,
      11,
      10,
      9,
      8,
      15,
      14,
      13,
      12,
    );
    v128.store(at, v128.bitselect(values, blanks, isFiniteLane(values)));
  }
}

/** Scales in doubles, so that a value is rounded only once. */
export function decodeShorts(
  samples: usize,
  count: usize,
  scale: f64,
  zero: f64,
  blank: i32,
  floats: usize,
): void {
  const scales = f64x2.splat(scale);
  const zeros = f64x2.splat(zero);
  const blankSamples = i32x4.splat(blank);
  const blanks = f32x4.splat(NaN);
  for (let i: usize = 0; i < count; i += 4) {
    const bytes = v128.load64_zero(samples + i * 2);
    const four = i32x4.extend_low_i16x8_s(v128.or(i16x8.shl(bytes, 8), i16x8.shr_u(bytes, 8)));
    const low = f64x2.convert_low_i32x4_s(four);
    const high = f64x2.convert_low_i32x4_s(v128.shuffle<u64>(four, four, 1, 1));
    const values = v128.shuffle<u64>(
      f32x4.demote_f64x2_zero(f64x2.add(f64x2.mul(low, scales), zeros)),
      f32x4.demote_f64x2_zero(f64x2.add(f64x2.mul(high, scales), zeros)),
      0,
      2,
    );
    const isKept = v128.and(isFiniteLane(values), i32x4.ne(four, blankSamples));
    v128.store(floats + i * 4, v128.bitselect(values, blanks, isKept));
  }
}
