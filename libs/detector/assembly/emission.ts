// Pixels that belong together, as lists. ../src/source/emission.ts is their handle.
import { blackRaster, Raster } from '../../imaging/assembly/raster';
import { list, record } from '../../wasm/assembly/arena';
import { levelLanes, loadFour } from '../../wasm/assembly/lanes';

@unmanaged
export class Emission {
  count: i32;
  x: StaticArray<i32>;
  y: StaticArray<i32>;
  values: StaticArray<f64>;

  @inline add(x: i32, y: i32, value: f64): void {
    const last = this.count++;
    this.x[last] = x;
    this.y[last] = y;
    this.values[last] = value;
  }
}

/** With room for so many pixels. */
export function newEmission(room: i32): Emission {
  const emission = record<Emission>();
  emission.count = 0;
  emission.x = list<i32>(room);
  emission.y = list<i32>(room);
  emission.values = list<f64>(room);
  return emission;
}

/** The same pixels, with values that are not set. */
export function withNewValues(emission: Emission): Emission {
  const other = record<Emission>();
  other.count = emission.count;
  other.x = emission.x;
  other.y = emission.y;
  other.values = list<f64>(emission.count);
  return other;
}

/** The pixels above `level`, in row order. */
export function emissionAbove(raster: Raster, level: f64): Emission {
  const width = raster.width;
  const pixels = raster.pixels;
  const levels = levelLanes(level);
  const emission = newEmission(raster.count);
  let y = 0;
  for (let at = 0, end = raster.count; at < end; at += 4) {
    let lanes = i32x4.bitmask(f32x4.gt(loadFour(pixels, at), levels));
    for (; lanes !== 0; lanes &= lanes - 1) {
      const lit = at + ctz(lanes);
      while (lit >= (y + 1) * width) y++;
      emission.add(lit - y * width, y, pixels[lit]);
    }
  }
  return emission;
}

/** Adds the pixels of `part`, moved by so much. There must be room. */
export function append(whole: Emission, part: Emission, dx: i32, dy: i32): void {
  for (let i = 0; i < part.count; i++) whole.add(part.x[i] + dx, part.y[i] + dy, part.values[i]);
}

export function raisedTo(emission: Emission, power: f64): Emission {
  const raised = withNewValues(emission);
  const from = emission.values;
  const to = raised.values;
  for (let i = 0, count = emission.count; i < count; i++)
    to[i] = power === 0.5 ? sqrt(from[i]) : Math.pow(from[i], power);
  return raised;
}

/** The sums of the values times 1, x, y, x², xy and y². */
export function sumMoments(emission: Emission): StaticArray<f64> {
  const xs = emission.x;
  const ys = emission.y;
  const values = emission.values;
  let weight = 0.0;
  let cross = 0.0;
  let firsts = f64x2.splat(0);
  let seconds = firsts;
  for (let i = 0, count = emission.count; i < count; i++) {
    const place = f64x2.convert_low_i32x4_s(i32x4.replace_lane(i32x4.splat(xs[i]), 1, ys[i]));
    const weighted = f64x2.mul(f64x2.splat(values[i]), place);
    weight += values[i];
    firsts = f64x2.add(firsts, weighted);
    seconds = f64x2.add(seconds, f64x2.mul(weighted, place));
    cross += f64x2.extract_lane(weighted, 0) * f64x2.extract_lane(place, 1);
  }
  const sums = list<f64>(6);
  sums[0] = weight;
  v128.store(changetype<usize>(sums), firsts, 8);
  sums[3] = f64x2.extract_lane(seconds, 0);
  sums[4] = cross;
  sums[5] = f64x2.extract_lane(seconds, 1);
  return sums;
}

/** The least x and y, and the greatest. */
export function boundsOf(emission: Emission): StaticArray<i32> {
  const xs = emission.x;
  const ys = emission.y;
  let least = i32x4.splat(i32.MAX_VALUE);
  let most = i32x4.splat(0);
  for (let i = 0, count = emission.count; i < count; i++) {
    const place = i32x4.replace_lane(i32x4.splat(xs[i]), 1, ys[i]);
    least = i32x4.min_s(least, place);
    most = i32x4.max_s(most, place);
  }
  const bounds = list<i32>(4);
  v128.store(changetype<usize>(bounds), v128.shuffle<u64>(least, most, 0, 2));
  return bounds;
}

/** Its place in the lists. Of equals, the first. */
export function nearestPixel(emission: Emission, x: f64, y: f64): i32 {
  const xs = emission.x;
  const ys = emission.y;
  let least = Infinity;
  let nearest = 0;
  for (let i = 0, count = emission.count; i < count; i++) {
    const dx = xs[i] - x;
    const dy = ys[i] - y;
    if (dx * dx + dy * dy >= least) continue;
    least = dx * dx + dy * dy;
    nearest = i;
  }
  return nearest;
}

/** Its place in the lists. Of equals, the first. */
export function brightestPixel(emission: Emission): i32 {
  const values = emission.values;
  let most = -Infinity;
  let brightest = 0;
  for (let i = 0, count = emission.count; i < count; i++) {
    if (values[i] <= most) continue;
    most = values[i];
    brightest = i;
  }
  return brightest;
}

/** The values over `unit`, moved by so much, on a black raster that must hold them. */
export function paint(
  emission: Emission,
  width: i32,
  height: i32,
  dx: i32,
  dy: i32,
  unit: f64,
): Raster {
  const raster = blackRaster(width, height);
  const pixels = raster.pixels;
  for (let i = 0, count = emission.count; i < count; i++)
    pixels[(emission.y[i] + dy) * width + emission.x[i] + dx] = <f32>(emission.values[i] / unit);
  return raster;
}
