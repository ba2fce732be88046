// The passes over every pixel of a field. A map is a grid of square cells whose side is a multiple
// of 4, and a blank pixel is NaN. ../src/field/significance-map.ts drives them.
import { sumOfFloats } from '../../wasm/assembly/lanes';

/**
 * Blanks runs of zeros, with which some mosaics are padded. Returns whether there were runs and no
 * negative pixel, as in a picture whose noise was clipped.
 */
export function blankZeroRuns(pixels: usize, count: usize): bool {
  const zeros = f32x4.splat(0);
  let negatives = i32x4.splat(0);
  let hasRuns = false;
  for (let at = pixels; at < pixels + count * 4; at += 16) {
    const values = v128.load(at);
    negatives = v128.or(negatives, f32x4.lt(values, zeros));
    if (v128.any_true(f32x4.ne(values, zeros))) continue;
    v128.store(at, f32x4.splat(NaN));
    hasRuns = true;
  }
  return hasRuns && !v128.any_true(negatives);
}

/**
 * Writes three floats for one cell: how many pixels are not blank, how many lie below `level`, and
 * the sum of the squares of their depths, in units of `spread` and each at most `deepest`.
 */
export function sumDepths(
  cell: usize,
  stride: usize,
  side: usize,
  level: f32,
  spread: f32,
  deepest: f32,
  sums: usize,
): void {
  const zeros = f32x4.splat(0);
  const levels = f32x4.splat(level);
  const gains = f32x4.splat(1 / spread);
  const limits = f32x4.splat(deepest);
  let present = i32x4.splat(0);
  let halves = i32x4.splat(0);
  let squares = zeros;
  for (let row = cell; row < cell + side * stride * 4; row += stride * 4) {
    for (let at = row; at < row + side * 4; at += 16) {
      const depths = f32x4.mul(f32x4.sub(levels, v128.load(at)), gains);
      // A true lane is −1. A pixel at the level itself, as integers often are, counts as half.
      present = i32x4.sub(present, f32x4.eq(depths, depths));
      halves = i32x4.sub(i32x4.sub(halves, f32x4.gt(depths, zeros)), f32x4.ge(depths, zeros));
      // In this order a blank becomes 0.
      const kept = f32x4.pmin(f32x4.pmax(zeros, depths), limits);
      squares = f32x4.add(squares, f32x4.mul(kept, kept));
    }
  }
  store<f32>(sums, sumOfFloats(f32x4.convert_i32x4_s(present)), 0);
  store<f32>(sums, sumOfFloats(f32x4.convert_i32x4_s(halves)) / 2, 4);
  store<f32>(sums, sumOfFloats(squares), 8);
}

/** Turns one cell's pixels into their height above `level`, in units of `spread`. */
export function standardise(
  cell: usize,
  stride: usize,
  side: usize,
  level: f32,
  spread: f32,
): void {
  const levels = f32x4.splat(level);
  const gains = f32x4.splat(1 / spread);
  for (let row = cell; row < cell + side * stride * 4; row += stride * 4) {
    for (let at = row; at < row + side * 4; at += 16) {
      v128.store(at, f32x4.mul(f32x4.sub(v128.load(at), levels), gains));
    }
  }
}

/** The first pixel from `start` on that is above `level`, or −1. The last four must be blank. */
export function nextAbove(pixels: usize, start: usize, count: usize, level: f32): i32 {
  const levels = f32x4.splat(level);
  for (let at = start; at + 4 <= count; at += 4) {
    const hits = i32x4.bitmask(f32x4.gt(v128.load(pixels + at * 4), levels));
    if (hits !== 0) return <i32>at + ctz(hits);
  }
  return -1;
}

/** Sums squares of `side` pixels, each held within ±`limit`. A blank adds nothing. */
export function sumBins(
  pixels: usize,
  stride: usize,
  side: usize,
  columns: usize,
  rows: usize,
  limit: f32,
  bins: usize,
): void {
  const highs = f32x4.splat(limit);
  const lows = f32x4.splat(-limit);
  for (let y: usize = 0; y < rows; y++) {
    for (let x: usize = 0; x < columns; x++) {
      const bin = pixels + (y * stride + x) * side * 4;
      let sum = f32x4.splat(0);
      for (let row = bin; row < bin + side * stride * 4; row += stride * 4) {
        for (let at = row; at < row + side * 4; at += 16) {
          const values = v128.load(at);
          const present = v128.and(values, f32x4.eq(values, values));
          sum = f32x4.add(sum, f32x4.pmin(f32x4.pmax(present, lows), highs));
        }
      }
      store<f32>(bins + (y * columns + x) * 4, sumOfFloats(sum));
    }
  }
}

/** Convolves with [1 2 1] along both axes, by way of `across`. Both need zeros a row beyond each end. */
export function smoothOnce(pixels: usize, across: usize, width: usize, height: usize): void {
  const bytes = width * height * 4;
  addNeighbours(pixels, across, bytes, 4);
  // A row's ends took in the other end of the rows beside it.
  for (let row = width * 4; row < bytes; row += width * 4) {
    store<f32>(across + row, load<f32>(across + row) - load<f32>(pixels + row - 4));
    store<f32>(across + row - 4, load<f32>(across + row - 4) - load<f32>(pixels + row));
  }
  addNeighbours(across, pixels, bytes, width * 4);
}

function addNeighbours(from: usize, to: usize, bytes: usize, step: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const sides = f32x4.add(v128.load(from + at - step), v128.load(from + at + step));
    const middle = v128.load(from + at);
    v128.store(to + at, f32x4.add(sides, f32x4.add(middle, middle)));
  }
  v128.store(to + bytes, f32x4.splat(0));
}
