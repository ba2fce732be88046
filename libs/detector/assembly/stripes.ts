// The inner loops of ../src/source/stripes.ts. A line holds the pixels at which x·cos + y·sin is
// near its offset, from the middle of the frame.
import { copyOf, newRaster, Raster } from '../../imaging/assembly/raster';
import { list, zeros } from '../../wasm/assembly/arena';
import { loadFour, storeFour } from '../../wasm/assembly/lanes';

/**
 * A Hough transform: a row for each of so many angles in a half turn, and a column for each offset
 * from −half to half steps. Every `step`-th pixel that is above `level` votes.
 */
export function voteForLines(sky: Raster, level: f64, step: i32, angles: i32, half: i32): Raster {
  const bins = 2 * half + 1;
  const cosines = list<f32>(angles + 3);
  const sines = list<f32>(angles + 3);
  for (let turn = 0; turn < angles + 3; turn++) {
    cosines[turn] = <f32>(Math.cos((turn * Math.PI) / angles) / step);
    sines[turn] = <f32>(Math.sin((turn * Math.PI) / angles) / step);
  }
  const counts = zeros<i32>(bins * (angles + 3));
  for (let y = 0; y < sky.height; y += step) {
    for (let x = 0; x < sky.width; x += step) {
      if (!(sky.at(x, y) > level)) continue;
      vote(
        counts,
        <f32>x - <f32>sky.width / 2,
        <f32>y - <f32>sky.height / 2,
        cosines,
        sines,
        angles,
        half,
      );
    }
  }
  const votes = newRaster(bins, angles);
  for (let at = 0; at < votes.count; at += 4)
    storeFour(
      votes.pixels,
      at,
      f32x4.convert_i32x4_s(v128.load(changetype<usize>(counts) + 4 * at)),
    );
  return votes.endInBlanks();
}

function vote(
  counts: StaticArray<i32>,
  x: f32,
  y: f32,
  cosines: StaticArray<f32>,
  sines: StaticArray<f32>,
  angles: i32,
  half: i32,
): void {
  const bins = 2 * half + 1;
  const middles = f32x4.splat(<f32>half + 0.5);
  // Adding 2²³ to a whole float leaves the integer in its low bits.
  const shifts = f32x4.splat(0x800000);
  let rows = i32x4.sub(i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(bins)), shifts);
  for (let turn = 0; turn < angles; turn += 4) {
    const offsets = f32x4.add(
      f32x4.mul(f32x4.splat(x), loadFour(cosines, turn)),
      f32x4.mul(f32x4.splat(y), loadFour(sines, turn)),
    );
    const places = i32x4.add(rows, f32x4.add(f32x4.floor(f32x4.add(offsets, middles)), shifts));
    counts[i32x4.extract_lane(places, 0)]++;
    counts[i32x4.extract_lane(places, 1)]++;
    counts[i32x4.extract_lane(places, 2)]++;
    counts[i32x4.extract_lane(places, 3)]++;
    rows = i32x4.add(rows, i32x4.splat(4 * bins));
  }
}

/** The pixels along a line that are not blank. */
export function sampleLine(sky: Raster, cos: f64, sin: f64, offset: f64): Raster {
  const reach = <i32>ceil(Math.hypot(sky.width, sky.height) / 2);
  const sample = newRaster(2 * reach + 1, 1);
  let count = 0;
  for (let along = -reach; along <= reach; along++) {
    const x = <i32>Math.round(<f64>sky.width / 2 + offset * cos - along * sin);
    const y = <i32>Math.round(<f64>sky.height / 2 + offset * sin + along * cos);
    if (sky.contains(x, y) && !isNaN(sky.at(x, y))) sample.pixels[count++] = sky.at(x, y);
  }
  return sample.keep(count);
}

/** Lowers the lanes on both sides of a line, one pixel wide, each by its height. */
export function withoutLanes(
  sky: Raster,
  cos: f64,
  sin: f64,
  offset: f64,
  heights: StaticArray<f64>,
  halfWidth: i32,
): Raster {
  const flat = copyOf(sky);
  for (let y = 0, at = 0; y < sky.height; y++) {
    for (let x = 0; x < sky.width; x++, at++) {
      const across = (x - <f64>sky.width / 2) * cos + (y - <f64>sky.height / 2) * sin - offset;
      const lane = Math.round(across);
      if (abs(lane) <= halfWidth)
        flat.pixels[at] = <f32>(sky.pixels[at] - heights[<i32>lane + halfWidth]);
    }
  }
  return flat;
}
