// A raster in the kernel's memory. ../src/kernel-raster.ts is its handle. A list of values is a
// raster of one row. Blanks follow the last pixel, so that a loop over vectors needs no tail.
import { list, record } from '../../wasm/assembly/arena';
import {
  greatestFloat,
  leastFloat,
  levelLanes,
  loadFour,
  storeFour,
  sumOfLanes,
} from '../../wasm/assembly/lanes';

@unmanaged
export class Raster {
  width: i32;
  height: i32;
  pixels: StaticArray<f32>;

  @inline get count(): i32 {
    return this.width * this.height;
  }

  @inline contains(x: i32, y: i32): bool {
    return <u32>x < <u32>this.width && <u32>y < <u32>this.height;
  }

  @inline at(x: i32, y: i32): f32 {
    return this.pixels[y * this.width + x];
  }

  /** Bilinear, and 0 outside the frame. */
  @inline between(x: f64, y: f64): f64 {
    const width = this.width;
    if (!(x >= 0 && y >= 0 && x < width - 1 && y < this.height - 1)) return 0;
    const column = floor(x);
    const row = floor(y);
    const at = <i32>(row * width + column);
    const upperLeft: f64 = this.pixels[at];
    const lowerLeft: f64 = this.pixels[at + width];
    const upper = upperLeft + (x - column) * (this.pixels[at + 1] - upperLeft);
    const lower = lowerLeft + (x - column) * (this.pixels[at + width + 1] - lowerLeft);
    return upper + (y - row) * (lower - upper);
  }

  /** Makes a list of the first `count` pixels. */
  @inline keep(count: i32): Raster {
    this.width = count;
    this.height = 1;
    return this.endInBlanks();
  }

  @inline endInBlanks(): Raster {
    storeFour(this.pixels, this.count, f32x4.splat(NaN));
    return this;
  }
}

/** Its pixels are not set. */
export function newRaster(width: i32, height: i32): Raster {
  const raster = record<Raster>();
  raster.width = width;
  raster.height = height;
  raster.pixels = list<f32>(width * height);
  return raster.endInBlanks();
}

export function blackRaster(width: i32, height: i32): Raster {
  const raster = newRaster(width, height);
  memory.fill(changetype<usize>(raster.pixels), 0, 4 * raster.count);
  return raster;
}

export function cropRaster(raster: Raster, left: i32, top: i32, width: i32, height: i32): Raster {
  const part = newRaster(width, height);
  const from = raster.pixels;
  const to = part.pixels;
  for (let y = 0; y < height; y++) {
    const first = (top + y) * raster.width + left;
    for (let x = 0; x < width; x += 4) storeFour(to, y * width + x, loadFour(from, first + x));
  }
  return part.endInBlanks();
}

export function copyOf(raster: Raster): Raster {
  return cropRaster(raster, 0, 0, raster.width, raster.height);
}

/** How many pixels are above the level, or with a `sign` of −1 below it. */
export function countBeyond(raster: Raster, level: f64, sign: f32): i32 {
  const pixels = raster.pixels;
  const levels = levelLanes(sign * level);
  const signs = f32x4.splat(sign);
  let counts = i32x4.splat(0);
  for (let at = 0, end = raster.count; at < end; at += 4)
    counts = i32x4.sub(counts, f32x4.gt(f32x4.mul(loadFour(pixels, at), signs), levels));
  return sumOfLanes(counts);
}

export function countBlanks(raster: Raster): i32 {
  const pixels = raster.pixels;
  let real = i32x4.splat(0);
  for (let at = 0, end = raster.count; at < end; at += 4)
    real = i32x4.sub(real, f32x4.eq(loadFour(pixels, at), loadFour(pixels, at)));
  return raster.count - sumOfLanes(real);
}

export function leastPixel(raster: Raster): f32 {
  const pixels = raster.pixels;
  let least = f32x4.splat(Infinity);
  for (let at = 0, end = raster.count; at < end; at += 4)
    least = f32x4.pmin(least, loadFour(pixels, at));
  return leastFloat(least);
}

export function greatestPixel(raster: Raster): f32 {
  const pixels = raster.pixels;
  let greatest = f32x4.splat(-Infinity);
  for (let at = 0, end = raster.count; at < end; at += 4)
    greatest = f32x4.pmax(greatest, loadFour(pixels, at));
  return greatestFloat(greatest);
}
