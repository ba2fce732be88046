import { list } from '../../wasm/assembly/arena';
import { levelLanes, loadFour } from '../../wasm/assembly/lanes';
import { Raster } from './raster';

/**
 * The number of pixels above `level` that top their eight neighbours, and then their positions.
 * Of equal neighbours, only the first counts.
 */
export function findPeaks(raster: Raster, level: f64): StaticArray<i32> {
  const width = raster.width;
  const pixels = raster.pixels;
  const levels = levelLanes(level);
  const found = list<i32>(1 + raster.count / 4);
  let count = 0;
  for (let at = width + 1, end = raster.count - width - 1; at < end; at += 4) {
    const four = loadFour(pixels, at);
    let tops = f32x4.gt(four, levels);
    if (!v128.any_true(tops)) continue;
    for (let side = 0; side < 4; side++) {
      const step = side === 0 ? 1 : width + side - 2;
      tops = v128.and(tops, f32x4.gt(four, loadFour(pixels, at - step)));
      tops = v128.and(tops, f32x4.ge(four, loadFour(pixels, at + step)));
    }
    for (let lanes = i32x4.bitmask(tops); lanes !== 0; lanes &= lanes - 1) {
      const peak = at + ctz(lanes);
      if (peak < end && (peak + 1) % width > 1) found[++count] = peak;
    }
  }
  found[0] = count;
  return found;
}
