// The inner loops of ../src/source/sidelobes.ts, which gives the reasons.
import { copyOf, Raster } from '../../imaging/assembly/raster';
import { list } from '../../wasm/assembly/arena';

/**
 * Takes out what is thin, under `highest`, and found again beyond a peak. A peak is its x, its y
 * and the most that a twin can count for it, and a probe is two offsets. Gives `sky` itself if
 * nothing was taken.
 */
export function withoutTwins(
  sky: Raster,
  level: f64,
  highest: f64,
  mainLobePx: f64,
  peaks: StaticArray<f64>,
  peakCount: i32,
  probes: StaticArray<i32>,
  probeCount: i32,
): Raster {
  const width = sky.width;
  const pixels = sky.pixels;
  let cleared = sky;
  for (let y = 0; y < sky.height; y++) {
    for (let x = 0; x < width; x++) {
      const value: f64 = pixels[y * width + x];
      if (!(value > level / 2 && value < highest)) continue;
      const twins = twinsOf(sky, x, y, mainLobePx, peaks, peakCount);
      if (!(twins > level / 3)) continue;
      const thin = value - broadPart(sky, x, y, probes, probeCount);
      if (!(thin > value / 2)) continue;
      if (cleared === sky) cleared = copyOf(sky);
      // Noise makes twins unequal.
      cleared.pixels[y * width + x] = <f32>(value - min(thin, 2 * twins));
    }
  }
  return cleared;
}

function twinsOf(
  sky: Raster,
  x: f64,
  y: f64,
  mainLobePx: f64,
  peaks: StaticArray<f64>,
  count: i32,
): f64 {
  let sum = 0.0;
  for (let at = 0; at < 3 * count; at += 3) {
    const dx = x - peaks[at];
    const dy = y - peaks[at + 1];
    if (dx * dx + dy * dy < mainLobePx * mainLobePx) return 0;
    const twin = sky.between(2 * peaks[at] - x, 2 * peaks[at + 1] - y);
    if (twin > 0) sum += min(twin, peaks[at + 2]);
  }
  return sum;
}

/** The brightness, from 0 up, that goes on to at least one side of the pixel, whichever way one looks. */
function broadPart(sky: Raster, x: i32, y: i32, probes: StaticArray<i32>, count: i32): f32 {
  let least = f32x4.splat(Infinity);
  for (let at = 0; at < 2 * count; at += 2) {
    const dx = probes[at];
    const dy = probes[at + 1];
    const ahead = f32x4.splat(sky.contains(x + dx, y + dy) ? sky.at(x + dx, y + dy) : 0);
    const behind = f32x4.splat(sky.contains(x - dx, y - dy) ? sky.at(x - dx, y - dy) : 0);
    // In this order a blank counts as 0.
    least = f32x4.pmin(least, f32x4.pmax(f32x4.pmax(f32x4.splat(0), ahead), behind));
  }
  return f32x4.extract_lane(least, 0);
}

/** Around a circle, the brightness at so many angles in a half turn, each followed by that opposite. */
export function sampleCircle(
  sky: Raster,
  x: f64,
  y: f64,
  radius: f64,
  angles: i32,
): StaticArray<f64> {
  const values = list<f64>(2 * angles);
  const stepCos = Math.cos(Math.PI / angles);
  const stepSin = Math.sin(Math.PI / angles);
  let dx = radius;
  let dy = 0.0;
  for (let turn = 0; turn < angles; turn++) {
    values[2 * turn] = sky.between(x + dx, y + dy);
    values[2 * turn + 1] = sky.between(x - dx, y - dy);
    const turned = dx * stepCos - dy * stepSin;
    dy = dx * stepSin + dy * stepCos;
    dx = turned;
  }
  return values;
}
