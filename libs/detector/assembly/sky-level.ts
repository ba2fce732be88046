// The samples from which ../src/source/sky-level.ts tells the background and the noise.
import { newRaster, Raster } from '../../imaging/assembly/raster';
import { nthSmallest } from '../../imaging/assembly/select';
import { list } from '../../wasm/assembly/arena';

/** The finite pixels on a lattice that are within this share of the frame from its border. */
export function sampleLattice(raster: Raster, stride: i32, bandShare: f64): Raster {
  const columns = list<i32>(raster.width + 1);
  const rows = list<i32>(raster.height + 1);
  const columnCount = lattice(raster.width, stride, raster.width, columns);
  const rowCount = lattice(raster.height, stride, raster.height, rows);
  const outerColumns = lattice(raster.width, stride, bandShare * raster.width, columns);
  const outerRows = lattice(raster.height, stride, bandShare * raster.height, rows);
  const sample = newRaster(columnCount, rowCount);
  const pixels = raster.pixels;
  const values = sample.pixels;
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    const first = rows[row] * raster.width;
    for (let i = 0, taken = row < outerRows ? columnCount : outerColumns; i < taken; i++) {
      const value = pixels[first + columns[i]];
      values[count] = value;
      count += i32(abs(value) < Infinity);
    }
  }
  return sample.keep(count);
}

/**
 * Lists places from both ends inwards, up to `depth` from them, and gives their number. A mirrored
 * image then gives the same sample.
 */
function lattice(length: i32, stride: i32, depth: f64, places: StaticArray<i32>): i32 {
  let count = 0;
  for (let at = 0; 2 * at < length && at < depth; at += stride) {
    places[count++] = at;
    if (2 * at + 1 < length) places[count++] = length - 1 - at;
  }
  return count;
}

/**
 * The median slope of the darkest quarter of squares with sides of `step`, one every `stride`. A
 * square counts only if its corners are above `blackShare` of the median. With under `leastCount`, 0.
 */
export function darkSlope(
  raster: Raster,
  step: i32,
  stride: i32,
  blackShare: f64,
  leastCount: i32,
): f32 {
  const width = raster.width;
  const pixels = raster.pixels;
  const room = (width / stride + 1) * (raster.height / stride + 1);
  const floors = list<f32>(room);
  const levels = newRaster(room, 1);
  const slopes = newRaster(room, 1);
  let count = 0;
  for (let y = 0; y + step < raster.height; y += stride) {
    for (let at = y * width; at + step < (y + 1) * width; at += stride) {
      const a: f64 = pixels[at];
      const b: f64 = pixels[at + step];
      const c: f64 = pixels[at + step * width];
      const d: f64 = pixels[at + step * width + step];
      const across = b + d - a - c;
      const down = c + d - a - b;
      const lows = f64x2.pmin(f64x2(a, b), f64x2(c, d));
      floors[count] = <f32>(
        abs(f64x2.extract_lane(f64x2.pmin(lows, v128.shuffle<u64>(lows, lows, 1, 0)), 0))
      );
      levels.pixels[count] = <f32>((a + b + c + d) / 4);
      slopes.pixels[count] = <f32>(sqrt(across * across + down * down) / (2 * step));
      const size = abs(a * b * c * d);
      count += i32(size > 0) & i32(size < Infinity);
    }
  }
  if (count < leastCount) return 0;

  const black = blackShare * abs(nthSmallest(levels.keep(count), count / 2));
  let greys = 0;
  for (let i = 0; i < count; i++) {
    levels.pixels[greys] = levels.pixels[i];
    slopes.pixels[greys] = slopes.pixels[i];
    greys += i32(floors[i] >= black);
  }
  if (greys < leastCount) return 0;

  const dark = nthSmallest(levels.keep(greys), greys / 4);
  let darks = 0;
  for (let i = 0; i < greys; i++) {
    slopes.pixels[darks] = slopes.pixels[i];
    darks += i32(levels.pixels[i] <= dark);
  }
  return nthSmallest(slopes.keep(darks), darks / 2);
}
