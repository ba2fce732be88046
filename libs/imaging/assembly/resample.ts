// The inner loops of ../src/resample.ts, which says what they are for.
import { list } from '../../wasm/assembly/arena';
import { loadFour, storeFour } from '../../wasm/assembly/lanes';
import { newRaster, Raster } from './raster';

/** Sets the blanks to zero, and gives a mask that is one elsewhere. */
export function takeOutBlanks(raster: Raster): Raster {
  const mask = newRaster(raster.width, raster.height);
  for (let at = 0, end = raster.count; at < end; at += 4) {
    const four = loadFour(raster.pixels, at);
    const isReal = f32x4.eq(four, four);
    storeFour(raster.pixels, at, v128.and(four, isReal));
    storeFour(mask.pixels, at, v128.and(f32x4.splat(1), isReal));
  }
  return mask;
}

export function divideByWeights(sums: Raster, weights: Raster, leastWeight: f32): void {
  for (let at = 0; at < sums.count; at++) {
    const weight = weights.pixels[at];
    sums.pixels[at] = weight < leastWeight ? NaN : sums.pixels[at] / weight;
  }
}

/**
 * Resamples each row into a column, so that doing it twice covers both axes. Output `i` of
 * `length` weighs `count` inputs from `offsets[i]` on. Sums are doubles, for four rows at a time.
 */
export function filterAndTranspose(
  raster: Raster,
  length: i32,
  count: i32,
  offsets: StaticArray<i32>,
  weights: StaticArray<f32>,
): Raster {
  const rows = raster.height;
  const result = newRaster(rows, length);
  const band = list<f64>(4 * raster.width);
  // The last band comes first, so that what it writes past the end of a row is written over.
  for (let row = (rows - 1) & ~3; row >= 0; row -= 4) {
    interleave(raster, row, band);
    for (let i = 0; i < length; i++) {
      let low = f64x2.splat(0);
      let high = low;
      let from = changetype<usize>(band) + 32 * offsets[i];
      for (let tap = i * count, end = tap + count; tap < end; tap++, from += 32) {
        const weight = f64x2.splat(weights[tap]);
        low = f64x2.add(low, f64x2.mul(weight, v128.load(from)));
        high = f64x2.add(high, f64x2.mul(weight, v128.load(from, 16)));
      }
      const four = v128.shuffle<u64>(
        f32x4.demote_f64x2_zero(low),
        f32x4.demote_f64x2_zero(high),
        0,
        2,
      );
      storeFour(result.pixels, i * rows + row, four);
    }
  }
  return result.endInBlanks();
}

/** Lays four rows side by side, column after column. */
function interleave(raster: Raster, firstRow: i32, band: StaticArray<f64>): void {
  for (let lane = 0; lane < 4; lane++) {
    const row = min(firstRow + lane, raster.height - 1);
    for (let x = 0, width = raster.width; x < width; x++) band[4 * x + lane] = raster.at(x, row);
  }
}
