// The inner loops of ../src/estimate-beam.ts.
import { list } from '../../wasm/assembly/arena';
import { newRaster, Raster } from './raster';

/** The finite ones of so many pixels. Steps of the golden ratio cover any image evenly. */
export function sampleEvenly(raster: Raster, most: i32): Raster {
  const samples = newRaster(most, 1);
  let count = 0;
  for (let i = 0; i < most; i++) {
    const turns = i * 0.6180339887;
    const value = raster.pixels[<i32>((turns - floor(turns)) * raster.count)];
    samples.pixels[count] = value;
    count += i32(isFinite(value));
  }
  return samples.keep(count);
}

/**
 * The sums of squared differences over one pixel and over two, along rows and columns, and how
 * many there are. Only places whose mean is within `limit` of the sky's level count.
 */
export function sumDifferences(
  raster: Raster,
  stride: i32,
  level: f64,
  limit: f64,
): StaticArray<f64> {
  const width = raster.width;
  const pixels = raster.pixels;
  let near = 0.0;
  let far = 0.0;
  let count = 0;
  for (let axis = 0; axis < 2; axis++) {
    const step = axis === 0 ? 1 : width;
    for (let y = 1; y < raster.height - 1; y += stride) {
      for (let at = y * width + 1, end = (y + 1) * width - 1; at < end; at += stride) {
        const before: f64 = pixels[at - step];
        const here: f64 = pixels[at];
        const after: f64 = pixels[at + step];
        if (!(abs((before + here + after) / 3 - level) < limit)) continue;
        near += (here - before) * (here - before) + (after - here) * (after - here);
        far += (after - before) * (after - before);
        count++;
      }
    }
  }
  const sums = list<f64>(3);
  sums[0] = near / 2;
  sums[1] = far;
  sums[2] = count;
  return sums;
}
