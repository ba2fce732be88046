// The sums behind the features of ../src/description. `cleaned` is the raster that the emission was
// listed from. An axis is given by a centre (x, y) and the cosine and sine of its direction.
import { blackRaster, Raster } from '../../imaging/assembly/raster';
import { zeros } from '../../wasm/assembly/arena';
import { Emission, newEmission, withNewValues } from './emission';
import { Island, takeIslands } from './islands';

/** At 5a + b, the sum of the values times uᵃvᵇ, where a + b is 3 or 4. u and v are in these units. */
export function sumHighMoments(
  emission: Emission,
  x: f64,
  y: f64,
  cos: f64,
  sin: f64,
  alongUnit: f64,
  acrossUnit: f64,
): StaticArray<f64> {
  const sums = zeros<f64>(25);
  const units = f64x2(alongUnit, acrossUnit);
  for (let i = 0, count = emission.count; i < count; i++) {
    const dx = emission.x[i] - x;
    const dy = emission.y[i] - y;
    const place = f64x2.div(f64x2(dx * cos + dy * sin, dy * cos - dx * sin), units);
    const u = f64x2.extract_lane(place, 0);
    const v = f64x2.extract_lane(place, 1);
    const uu = emission.values[i] * u * u;
    const vv = emission.values[i] * v * v;
    sums[15] += uu * u;
    sums[11] += uu * v;
    sums[7] += vv * u;
    sums[3] += vv * v;
    sums[20] += uu * u * u;
    sums[16] += uu * u * v;
    sums[12] += uu * v * v;
    sums[8] += vv * v * u;
    sums[4] += vv * v * v;
  }
  return sums;
}

/** How far the emission reaches from the axis, on the side where it reaches less. */
export function shorterReach(emission: Emission, x: f64, y: f64, cos: f64, sin: f64): f64 {
  let most = f64x2.splat(0);
  for (let i = 0, count = emission.count; i < count; i++) {
    const across = (emission.y[i] - y) * cos - (emission.x[i] - x) * sin;
    most = f64x2.pmax(most, f64x2(across, -across));
  }
  return min(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** Each pixel by how far its square root, which `roots` holds, is above those `step` away. */
export function spineOf(roots: Emission, cleaned: Raster, step: i32): Emission {
  const stride = cleaned.width + step;
  const plane = zeros<f64>(stride * (cleaned.height + 2 * step));
  for (let i = 0; i < roots.count; i++) {
    const x = roots.x[i];
    const y = roots.y[i];
    // Stored models were trained without the last row and column.
    if (x < cleaned.width - 1 && y < cleaned.height - 1)
      plane[(y + step) * stride + x] = roots.values[i];
  }
  const spine = withNewValues(roots);
  for (let i = 0; i < roots.count; i++) {
    const at = (roots.y[i] + step) * stride + roots.x[i];
    const across = plane[at + step] + plane[at - step];
    const down = plane[at + step * stride] + plane[at - step * stride];
    const height = f64x2.splat(roots.values[i] - (across + down) / 4);
    spine.values[i] = f64x2.extract_lane(f64x2.pmax(f64x2.splat(0), height), 0);
  }
  return spine;
}

/** The first of the emission's islands, each with its own values. */
export function splitIntoIslands(emission: Emission, cleaned: Raster): Island | null {
  // A map of places in the lists carries the values at full precision.
  const places = blackRaster(cleaned.width, cleaned.height);
  for (let i = 0; i < emission.count; i++)
    places.pixels[emission.y[i] * cleaned.width + emission.x[i]] = <f32>(i + 1);
  const first = takeIslands(places, 1);
  let island = first;
  while (island) {
    const values = island.emission.values;
    for (let i = 0; i < island.emission.count; i++) values[i] = emission.values[<i32>values[i] - 1];
    island = island.next;
  }
  return first;
}

/**
 * The share of `raised`, which is the cleaned source to this power, that a half turn about (x, y)
 * lays onto itself.
 */
export function pointSymmetry(raised: Emission, power: f64, cleaned: Raster, x: f64, y: f64): f64 {
  let shared = 0.0;
  let total = 0.0;
  for (let i = 0; i < raised.count; i++) {
    const opposite = cleaned.between(2 * x - raised.x[i], 2 * y - raised.y[i]);
    if (opposite > 0)
      shared +=
        opposite < cleaned.at(raised.x[i], raised.y[i])
          ? Math.pow(opposite, power)
          : raised.values[i];
    total += raised.values[i];
  }
  return shared / total;
}

/** The pixels above `level`, each with a value of 1. */
export function sliceAbove(emission: Emission, level: f64): Emission {
  const slice = newEmission(emission.count + 1);
  let count = 0;
  for (let i = 0; i < emission.count; i++) {
    slice.x[count] = emission.x[i];
    slice.y[count] = emission.y[i];
    slice.values[count] = 1;
    count += i32(emission.values[i] > level);
  }
  slice.count = count;
  return slice;
}

/** The number of pixels' sides on the outline of a slice at this level. */
export function perimeterOf(slice: Emission, cleaned: Raster, level: f64): i32 {
  let shared = 0;
  for (let i = 0; i < slice.count; i++) {
    const x = slice.x[i];
    const y = slice.y[i];
    shared += i32(cleaned.at(max(x - 1, 0), y) > level) & i32(x > 0);
    shared += i32(cleaned.at(x, max(y - 1, 0)) > level) & i32(y > 0);
  }
  return 4 * slice.count - 2 * shared;
}
