import { estimateNoise, type Noise } from '../cleaning/index.js';
import type { Raster } from '../raster.js';
import { overlap, type Region, wholeOf } from '../region.js';

/** The noise is measured at points this far apart, each in a box twice as wide. */
const MESH_BEAMS = 20;
/** Pixels within a beam of each other say much the same, so a box needs only a grid of them. */
const SAMPLES_ACROSS = 48;
const LEAST_SAMPLES = 30;

/** Each pixel's height above the local background, in units of the local noise. */
export function significance(raster: Raster, beamPx: number): Raster {
  const { width, height } = raster;
  const step = Math.round(MESH_BEAMS * beamPx);
  const mesh = measureMesh(raster, step);
  const pixels = raster.pixels.slice();
  for (let y = 0; y < height; y++) {
    const [above, below] = [mesh[Math.floor(y / step)], mesh[Math.floor(y / step) + 1]];
    const line = above.map((noise, i) => blend(noise, below[i], (y % step) / step));
    standardiseRow(pixels.subarray(y * width, (y + 1) * width), line, step);
  }
  return { width, height, pixels };
}

function standardiseRow(row: Float32Array, line: Noise[], step: number): void {
  for (let i = 0; i * step < row.length; i++) {
    const { median, spread } = isMeasured(line[i]) ? line[i] : line[i + 1];
    const next = isMeasured(line[i + 1]) ? line[i + 1] : line[i];
    const rise = (next.median - median) / step;
    const growth = (next.spread - spread) / step;
    const start = i * step;
    const length = Math.min(step, row.length - start);
    for (let x = 0; x < length; x++) {
      row[start + x] = (row[start + x] - median - rise * x) / (spread + growth * x);
    }
  }
}

const isMeasured = ({ spread }: Noise): boolean => spread > 0;

/** A point with no measure, as in a blank area, takes its neighbour's. */
function blend(a: Noise, b: Noise, share: number): Noise {
  if (!isMeasured(a)) return b;
  if (!isMeasured(b)) return a;
  return {
    median: a.median + share * (b.median - a.median),
    spread: a.spread + share * (b.spread - a.spread),
  };
}

function measureMesh(raster: Raster, step: number): Noise[][] {
  const points = (length: number): number[] =>
    Array.from({ length: Math.ceil(length / step) + 1 }, (_, i) => Math.min(i * step, length));
  return points(raster.height).map((y) =>
    points(raster.width).map((x) =>
      measureBox(raster, { left: x - step, top: y - step, width: 2 * step, height: 2 * step }),
    ),
  );
}

function measureBox(raster: Raster, box: Region): Noise {
  const { left, top, width, height } = overlap(box, wholeOf(raster));
  const stride = Math.ceil(Math.sqrt(width * height) / SAMPLES_ACROSS);
  const samples = new Float32Array(Math.ceil(width / stride) * Math.ceil(height / stride));
  let count = 0;
  for (let y = top; y < top + height; y += stride) {
    for (let x = left; x < left + width; x += stride) {
      const value = raster.pixels[y * raster.width + x];
      // Some mosaics are padded with zeros in place of blanks.
      if (value !== 0 && !Number.isNaN(value)) samples[count++] = value;
    }
  }
  if (count < LEAST_SAMPLES) return { median: NaN, spread: NaN };
  return estimateNoise({ width: count, height: 1, pixels: samples.subarray(0, count) });
}
