// Exact order statistics without a sort: a histogram finds the bin that holds a rank, and a
// selection among that bin's few pixels finds the value. Pixels come in a multiple of 8.
import { list } from '../../wasm/assembly/arena';
import { isFiniteLane } from '../../wasm/assembly/lanes';
import { newRaster, Raster } from './raster';
import { nthSmallest } from './select';

const BINS = 2048;
/** One count more, for the pixels that are not finite. */
const counts = memory.data((BINS + 1) * 4);

let pixels: usize;
let pixelCount: usize;
let binOfPixel: usize;
let members = changetype<Raster>(0);
let gatheredBin: i32;

/** The bins span [low, high], and the outer two take what lies beyond. The span affects speed alone. */
export function buildHistogram(values: usize, count: usize, low: f32, high: f32): void {
  const binSpace = changetype<usize>(list<u16>(<i32>count));
  pixels = values;
  pixelCount = count;
  binOfPixel = binSpace;
  members = newRaster(<i32>count, 1);
  gatheredBin = -1;

  const lows = f32x4.splat(low);
  const scale = f32x4.splat(<f32>BINS / (high - low));
  for (let at: usize = 0; at < count; at += 4) {
    const bins = binsOf(v128.load(values + at * 4), lows, scale);
    v128.store64_lane(binSpace + at * 2, i16x8.narrow_i32x4_u(bins, bins), 0);
  }
  memory.fill(counts, 0, (BINS + 1) * 4);
  for (let at = binSpace; at < binSpace + count * 2; at += 2) {
    const slot = counts + <usize>load<u16>(at) * 4;
    store<i32>(slot, load<i32>(slot) + 1);
  }
}

function binsOf(values: v128, lows: v128, scale: v128): v128 {
  const places = f32x4.mul(f32x4.sub(values, lows), scale);
  // In this order a NaN place, from a span of zero, becomes 0.
  const clamped = f32x4.pmin(f32x4.pmax(f32x4.splat(0), places), f32x4.splat(<f32>(BINS - 1)));
  return v128.bitselect(i32x4.trunc_sat_f32x4_s(clamped), i32x4.splat(BINS), isFiniteLane(values));
}

/** The finite pixel that would stand at `rank`, counted from 0, if they were sorted. */
export function valueAtRank(rank: i32): f32 {
  let bin = 0;
  while (rank >= load<i32>(counts + bin * 4)) rank -= load<i32>(counts + bin++ * 4);
  if (bin !== gatheredBin) gather(bin);
  return nthSmallest(members, rank);
}

function gather(bin: i32): void {
  const wanted = i16x8.splat(<i16>bin);
  let count = 0;
  for (let at: usize = 0; at < pixelCount; at += 8) {
    let hits = i16x8.bitmask(i16x8.eq(v128.load(binOfPixel + at * 2), wanted));
    for (; hits !== 0; hits &= hits - 1) {
      members.pixels[count++] = load<f32>(pixels + (at + ctz(hits)) * 4);
    }
  }
  members.keep(count);
  gatheredBin = bin;
}
