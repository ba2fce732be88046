import { convolve } from '../../cosfire/assembly/blur';
import { newRaster, Raster } from '../../imaging/assembly/raster';
import { list, zeros } from '../../wasm/assembly/arena';
import { loadFour, storeFour } from '../../wasm/assembly/lanes';

/** Subtracts in place. An infinity becomes a blank. */
export function subtractLevel(raster: Raster, level: f32): void {
  const pixels = raster.pixels;
  const levels = f32x4.splat(level);
  for (let at = 0, end = raster.count; at < end; at += 4) {
    const four = loadFour(pixels, at);
    storeFour(pixels, at, f32x4.add(f32x4.sub(four, levels), f32x4.sub(four, four)));
  }
}

/**
 * The emission with the noise taken out, in two layers: what is above the level, as it is, and what
 * is below, smoothed. Smoothing finds faint and wide emission, and a cap at the level keeps it from
 * spreading what is bright.
 */
export function emissionMap(sky: Raster, level: f32, taps: usize, radius: i32): Raster {
  const width = sky.width;
  const pixels = sky.pixels;
  const stride = width + radius;
  const smooth = smoothed(sky, level, taps, radius);
  const map = newRaster(width, sky.height);
  const to = map.pixels;
  const zero = f32x4.splat(0);
  for (let y = 0; y < sky.height; y++) {
    for (let x = 0; x < width; x += 4) {
      const value = loadFour(pixels, y * width + x);
      const wide = f32x4.sub(loadFour(smooth, y * stride + x), f32x4.splat(level / 2));
      const sharp = f32x4.sub(value, f32x4.splat(level));
      const sum = f32x4.add(f32x4.pmax(zero, wide), f32x4.pmax(zero, sharp));
      storeFour(to, y * width + x, v128.and(sum, f32x4.eq(value, value)));
    }
  }
  return map.endInBlanks();
}

/** Rows are set `radius` apart, so that each pass can take all of them as one long row. */
function smoothed(sky: Raster, level: f32, taps: usize, radius: i32): StaticArray<f32> {
  const stride = sky.width + radius;
  const length = stride * sky.height;
  const plane = cappedRows(sky, level, radius);
  const marginBytes = 4 * radius * stride;
  const across = changetype<usize>(list<u8>(4 * length + 2 * marginBytes + 64)) + marginBytes;
  convolve(changetype<usize>(plane) + 4 * radius, 0, across, 0, length, 1, taps, radius, 4);
  memory.fill(across - marginBytes, 0, marginBytes);
  memory.fill(across + 4 * length, 0, marginBytes);
  convolve(across, 0, changetype<usize>(plane), 0, length, 1, taps, radius, 4 * stride);
  return plane;
}

/** The values held within ±level, with blanks as 0, and `gap` zeros before each row and after the last. */
function cappedRows(sky: Raster, level: f32, gap: i32): StaticArray<f32> {
  const width = sky.width;
  const pixels = sky.pixels;
  const plane = zeros<f32>((width + gap) * sky.height + gap + 16);
  const high = f32x4.splat(level);
  const low = f32x4.splat(-level);
  for (let y = 0, first = gap; y < sky.height; y++, first += width + gap) {
    for (let x = 0; x < width; x += 4) {
      const value = loadFour(pixels, y * width + x);
      const capped = f32x4.pmax(f32x4.pmin(value, high), low);
      storeFour(plane, first + x, v128.and(capped, f32x4.eq(value, value)));
    }
    storeFour(plane, first + width, f32x4.splat(0));
  }
  return plane;
}
