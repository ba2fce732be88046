// The sums behind ../src/source/measures.ts and flags.ts.
import { Raster } from '../../imaging/assembly/raster';
import { list, zeros } from '../../wasm/assembly/arena';
import { boundsOf, Emission, newEmission } from './emission';

/** The sum of the sky under the emission and within `rim` pixels of it, which is at most 3. */
export function sumWithRim(emission: Emission, sky: Raster, rim: i32): f64 {
  const stride = sky.width + 8;
  const marks = zeros<u8>(stride * (sky.height + 2 * rim));
  const run = ~((<u64>-1) << (8 * (2 * rim + 1)));
  for (let i = 0; i < emission.count; i++) {
    let at = changetype<usize>(marks) + emission.y[i] * stride + emission.x[i];
    for (let row = 0; row <= 2 * rim; row++, at += stride) store<u64>(at, load<u64>(at) | run);
  }
  let sum = 0.0;
  for (let y = 0; y < sky.height; y++) {
    for (let x = 0, first = (y + rim) * stride + rim; x < sky.width; x++) {
      if (marks[first + x] !== 0 && !isNaN(sky.at(x, y))) sum += sky.at(x, y);
    }
  }
  return sum;
}

/** The height of the round Gaussian at (x, y) that best fits the sky under the emission. */
export function fitGaussian(emission: Emission, sky: Raster, x: f64, y: f64, sigma: f64): f64 {
  let overlap = 0.0;
  let norm = 0.0;
  for (let i = 0; i < emission.count; i++) {
    const dx = emission.x[i] - x;
    const dy = emission.y[i] - y;
    const height = Math.exp(-(dx * dx + dy * dy) / (2 * sigma * sigma));
    overlap += height * sky.at(emission.x[i], emission.y[i]);
    norm += height * height;
  }
  return overlap / norm;
}

/** How many pixels of at least `level` lie beside a blank, or if `withBorder` beside the border. */
export function countBesideBlanks(
  emission: Emission,
  sky: Raster,
  level: f64,
  withBorder: bool,
): i32 {
  let count = 0;
  for (let i = 0; i < emission.count; i++) {
    if (emission.values[i] < level) continue;
    for (let side = 0; side < 4; side++) {
      const x = emission.x[i] + i32(side === 0) - i32(side === 1);
      const y = emission.y[i] + i32(side === 2) - i32(side === 3);
      if (!(sky.contains(x, y) ? isNaN(sky.at(x, y)) : withBorder)) continue;
      count++;
      break;
    }
  }
  return count;
}

/** The corners of the convex outline, in order around it. Only a row's two ends can be corners. */
export function hullOf(emission: Emission): Emission {
  const rows = boundsOf(emission)[3] + 1;
  const lefts = list<i32>(rows);
  const rights = list<i32>(rows);
  for (let y = 0; y < rows; y++) {
    lefts[y] = i32.MAX_VALUE;
    rights[y] = -1;
  }
  for (let i = 0; i < emission.count; i++) {
    const y = emission.y[i];
    lefts[y] = min(lefts[y], emission.x[i]);
    rights[y] = max(rights[y], emission.x[i]);
  }
  const hull = newEmission(2 * rows);
  for (let y = 0; y < rows; y++) if (rights[y] >= 0) turnTo(hull, 0, rights[y], y);
  const first = hull.count;
  for (let y = rows - 1; y >= 0; y--) if (rights[y] >= 0) turnTo(hull, first, lefts[y], y);
  return hull;
}

/** Adds a corner, in place of those from `first` on that it leaves inside. */
function turnTo(hull: Emission, first: i32, x: i32, y: i32): void {
  for (; hull.count >= first + 2; hull.count--) {
    const a = hull.count - 2;
    const b = hull.count - 1;
    if ((hull.x[b] - hull.x[a]) * (y - hull.y[a]) > (hull.y[b] - hull.y[a]) * (x - hull.x[a]))
      break;
  }
  hull.add(x, y, 1);
}

/** Of the polygon that has these corners. */
export function areaWithin(corners: Emission): f64 {
  let twice = 0;
  for (let i = 0, last = corners.count - 1; i < corners.count; last = i++)
    twice += corners.x[last] * corners.y[i] - corners.x[i] * corners.y[last];
  return <f64>abs(twice) / 2;
}

/** The greatest distance between two of the pixels, after a linear map. */
export function longestChord(corners: Emission, xx: f64, xy: f64, yx: f64, yy: f64): f64 {
  let most = 0.0;
  for (let i = 0; i < corners.count; i++) {
    for (let j = 0; j < i; j++) {
      const dx: f64 = corners.x[i] - corners.x[j];
      const dy: f64 = corners.y[i] - corners.y[j];
      const across = xx * dx + xy * dy;
      const down = yx * dx + yy * dy;
      if (across * across + down * down > most) most = across * across + down * down;
    }
  }
  return sqrt(most);
}
