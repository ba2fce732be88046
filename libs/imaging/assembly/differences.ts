// The writing half of ../src/kept-pixels/pixel-codec.ts, which describes the codes.
import { list, zeros } from '../../wasm/assembly/arena';
import { greatestFloat, isFiniteLane, loadFour } from '../../wasm/assembly/lanes';
import { Raster } from './raster';

const LONGEST_CODE_BYTES = 5;

/** The number of bytes as a word, and then the bytes. */
export function codeDifferences(raster: Raster, stepsPerUnit: f64): usize {
  const width = raster.width;
  const coded = changetype<usize>(list<u8>(4 + LONGEST_CODE_BYTES * raster.count));
  // Each row of steps has a zero before it.
  let above = changetype<usize>(zeros<i32>(width + 1)) + 4;
  let row = changetype<usize>(zeros<i32>(width + 1)) + 4;
  let end = coded + 4;
  for (let y = 0; y < raster.height; y++) {
    roundRow(raster, y, stepsPerUnit, row);
    for (let x = 0; x < width; x += 4) {
      const isReal = isFiniteLane(loadFour(raster.pixels, y * width + x));
      end = write(v128.and(codesAt(row + 4 * x, above + 4 * x), isReal), min(width - x, 4), end);
    }
    const spent = above;
    above = row;
    row = spent;
  }
  store<usize>(coded, end - coded - 4);
  return coded;
}

/** A blank takes the steps of the pixel before it. */
function roundRow(raster: Raster, y: i32, stepsPerUnit: f64, row: usize): void {
  for (let x = 0; x < raster.width; x += 4) {
    const four = loadFour(raster.pixels, y * raster.width + x);
    const low = rounded(four, stepsPerUnit);
    const high = rounded(v128.shuffle<u64>(four, four, 1, 1), stepsPerUnit);
    v128.store(row + 4 * x, v128.shuffle<u32>(low, high, 0, 2, 4, 6));
    for (let blanks = i32x4.bitmask(isFiniteLane(four)) ^ 15; blanks !== 0; blanks &= blanks - 1) {
      const at = row + 4 * (x + ctz(blanks));
      store<i32>(at, load<i32>(at - 4));
    }
  }
}

/** Of the first two floats. Adding 1.5 × 2⁵² to a whole double leaves the integer in its low word. */
function rounded(floats: v128, stepsPerUnit: f64): v128 {
  const steps = f64x2.mul(f64x2.promote_low_f32x4(floats), f64x2.splat(stepsPerUnit));
  return f64x2.add(
    f64x2.floor(f64x2.add(steps, f64x2.splat(0.5))),
    f64x2.splat(6755399441055744.0),
  );
}

function codesAt(steps: usize, above: usize): v128 {
  const beside = i32x4.add(v128.load(steps - 4), v128.load(above));
  const sum = i32x4.sub(
    i32x4.add(beside, i32x4.shl(beside, 1)),
    i32x4.shl(v128.load(above - 4), 1),
  );
  const difference = i32x4.sub(v128.load(steps), i32x4.shr_s(i32x4.add(sum, i32x4.splat(2)), 2));
  return i32x4.add(v128.xor(i32x4.shl(difference, 1), i32x4.shr_s(difference, 31)), i32x4.splat(1));
}

/** Writes the first `count` codes, and gives their end. */
function write(codes: v128, count: i32, end: usize): usize {
  if (!v128.any_true(i32x4.shr_u(codes, 7))) {
    const shorts = i16x8.narrow_i32x4_u(codes, codes);
    v128.store32_lane(end, i8x16.narrow_i16x8_u(shorts, shorts), 0);
    return end + count;
  }
  for (; count > 0; count--, codes = v128.shuffle<u32>(codes, codes, 1, 2, 3, 0)) {
    let code: u32 = i32x4.extract_lane(codes, 0);
    for (; code > 0x7f; code >>= 7) store<u8>(end++, code | 0x80);
    store<u8>(end++, code);
  }
  return end;
}

/** The greatest size of a finite pixel. */
export function peakSize(raster: Raster): f32 {
  let peaks = f32x4.splat(0);
  for (let at = 0, end = raster.count; at < end; at += 4) {
    const four = loadFour(raster.pixels, at);
    peaks = f32x4.pmax(peaks, v128.and(f32x4.abs(four), isFiniteLane(four)));
  }
  return greatestFloat(peaks);
}
