// The inner loops of ../src/source/ripples.ts.
import { blackRaster, countBlanks, Raster } from '../../imaging/assembly/raster';
import { loadFour, storeFour, sumOfFloats } from '../../wasm/assembly/lanes';

/**
 * The pixels less their mean, with blanks as 0. `gap` zeros follow each row, so that a shift of up
 * to so many columns can take all rows as one. It must be 3 or more.
 */
export function deviationsOf(sky: Raster, gap: i32): Raster {
  const width = sky.width;
  const pixels = sky.pixels;
  const means = f32x4.splat(meanOf(sky));
  const deviations = blackRaster(width + gap, sky.height + 1);
  const to = deviations.pixels;
  for (let y = 0, first = 0; y < sky.height; y++, first += width + gap) {
    for (let x = 0; x < width; x += 4) {
      const four = loadFour(pixels, y * width + x);
      storeFour(to, first + x, v128.and(f32x4.sub(four, means), f32x4.eq(four, four)));
    }
    storeFour(to, first + width, f32x4.splat(0));
  }
  return deviations;
}

/** The sum of each deviation times the one so far from it. */
export function laggedProduct(deviations: Raster, dx: i32, dy: i32): f32 {
  const values = deviations.pixels;
  const lag = abs(dy * deviations.width + dx);
  let sums = f32x4.splat(0);
  // The last row is all zeros, so the loop needs no tail.
  for (let at = 0, end = deviations.count - deviations.width - lag; at < end; at += 4)
    sums = f32x4.add(sums, f32x4.mul(loadFour(values, at), loadFour(values, at + lag)));
  return sumOfFloats(sums);
}

function meanOf(sky: Raster): f32 {
  const pixels = sky.pixels;
  let sums = f32x4.splat(0);
  for (let at = 0, end = sky.count; at < end; at += 4) {
    const four = loadFour(pixels, at);
    sums = f32x4.add(sums, v128.and(four, f32x4.eq(four, four)));
  }
  return sumOfFloats(sums) / <f32>(sky.count - countBlanks(sky));
}
