import { loadFour, storeFour, sumOfLanes } from '../../wasm/assembly/lanes';
import { newRaster, Raster } from './raster';

/** For each set of four lanes, the bytes that move those lanes to the front. */
const PACKINGS = memory.data(16 * 16, 16);
for (let lanes = 0; lanes < 16; lanes++) {
  for (let left = lanes, to = PACKINGS + 16 * lanes; left !== 0; left &= left - 1, to += 4)
    store<u32>(to, 0x03020100 + 0x04040404 * ctz(left));
}

let seed: u32 = 1;

/**
 * The value that sorting the list would put at `place`. Each round counts the values on either
 * side of a pivot and packs the side that holds the place, four at a time and with no branch.
 */
export function nthSmallest(values: Raster, place: i32): f32 {
  const kept = newRaster(values.count, 1);
  for (; values.count > 0; values = kept) {
    const pivot = medianOfThree(values);
    const pivots = f32x4.splat(pivot);
    const pixels = values.pixels;
    let below = i32x4.splat(0);
    let upTo = below;
    for (let at = 0, end = values.count; at < end; at += 4) {
      below = i32x4.sub(below, f32x4.lt(loadFour(pixels, at), pivots));
      upTo = i32x4.sub(upTo, f32x4.le(loadFour(pixels, at), pivots));
    }
    const isBelow = place < sumOfLanes(below);
    if (!isBelow && place < sumOfLanes(upTo)) return pivot;
    if (!isBelow) place -= sumOfLanes(upTo);
    keepBeyond(values, pivot, isBelow ? -1 : 1, kept);
  }
  return NaN;
}

/** Packs the values above the pivot, or with a `sign` of −1 those below. It may work in place. */
function keepBeyond(values: Raster, pivot: f32, sign: f32, kept: Raster): void {
  const from = values.pixels;
  const to = kept.pixels;
  const pivots = f32x4.splat(sign * pivot);
  const signs = f32x4.splat(sign);
  let count = 0;
  for (let at = 0, end = values.count; at < end; at += 4) {
    const four = loadFour(from, at);
    const lanes = i32x4.bitmask(f32x4.gt(f32x4.mul(four, signs), pivots));
    storeFour(to, count, i8x16.swizzle(four, v128.load(PACKINGS + 16 * lanes)));
    count += popcnt(lanes);
  }
  kept.keep(count);
}

function medianOfThree(values: Raster): f32 {
  const a = anyOf(values);
  const b = anyOf(values);
  return max(min(a, b), min(max(a, b), anyOf(values)));
}

/** A pivot at a fixed place would take quadratic time on smooth images. */
function anyOf(values: Raster): f32 {
  seed = seed * 1664525 + 1013904223;
  return values.pixels[<i32>((<u64>seed * <u64>values.count) >> 32)];
}
