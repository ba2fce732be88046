import { Raster } from '../../imaging/assembly/raster';
import { list, record } from '../../wasm/assembly/arena';
import { loadFour } from '../../wasm/assembly/lanes';
import { Emission, newEmission } from './emission';

/** An 8-connected group of pixels, and the one that follows it in row order. */
@unmanaged
export class Island {
  emission: Emission;
  next: Island | null;
}

/** The first of the islands of positive pixels that have at least `leastCount`. It blackens the map. */
export function takeIslands(map: Raster, leastCount: i32): Island | null {
  const pixels = map.pixels;
  const head = record<Island>();
  let last = head;
  let island = newEmission(map.count);
  for (let at = 0, end = map.count; at < end;) {
    const lanes = i32x4.bitmask(f32x4.gt(loadFour(pixels, at), f32x4.splat(0)));
    if (lanes === 0) {
      at += 4;
      continue;
    }
    at += ctz(lanes);
    flood(map, at % map.width, at / map.width, island);
    if (island.count < leastCount) continue;
    const found = record<Island>();
    found.emission = island;
    last.next = found;
    last = found;
    island = roomAfter(island);
  }
  last.next = null;
  return head.next;
}

/** The island's own lists are the queue. */
function flood(map: Raster, firstX: i32, firstY: i32, island: Emission): void {
  const width = map.width;
  const height = map.height;
  const pixels = map.pixels;
  island.count = 0;
  island.add(firstX, firstY, map.at(firstX, firstY));
  pixels[firstY * width + firstX] = 0;
  for (let next = 0; next < island.count; next++) {
    const left = island.x[next] - 1;
    const row = island.y[next];
    const columns = i32(left >= 0) | 2 | (i32(left + 2 < width) << 2);
    // A bit for each neighbour that is lit, four to a row.
    let lit = litAmong(pixels, row * width + left) << 4;
    if (row > 0) lit |= litAmong(pixels, (row - 1) * width + left);
    if (row + 1 < height) lit |= litAmong(pixels, (row + 1) * width + left) << 8;
    for (lit &= columns * 0x111; lit !== 0; lit &= lit - 1) {
      const x = left + (ctz(lit) & 3);
      const y = row - 1 + (ctz(lit) >> 2);
      island.add(x, y, pixels[y * width + x]);
      pixels[y * width + x] = 0;
    }
  }
}

function litAmong(pixels: StaticArray<f32>, first: i32): i32 {
  return i32x4.bitmask(f32x4.gt(loadFour(pixels, first), f32x4.splat(0)));
}

function roomAfter(used: Emission): Emission {
  const rest = record<Emission>();
  rest.x = changetype<StaticArray<i32>>(changetype<usize>(used.x) + 4 * used.count);
  rest.y = changetype<StaticArray<i32>>(changetype<usize>(used.y) + 4 * used.count);
  rest.values = changetype<StaticArray<f64>>(changetype<usize>(used.values) + 8 * used.count);
  return rest;
}

/** The raster's brightest value under the emission, at least 0, and the sum of all. */
export function peakAndSum(emission: Emission, raster: Raster): StaticArray<f64> {
  let peak = 0.0;
  let sum = 0.0;
  for (let i = 0, count = emission.count; i < count; i++) {
    const value: f64 = raster.at(emission.x[i], emission.y[i]);
    if (value > peak) peak = value;
    sum += value;
  }
  const both = list<f64>(2);
  both[0] = peak;
  both[1] = sum;
  return both;
}
