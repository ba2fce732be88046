import { estimateNoise, type Noise } from '../cleaning/index.js';
import type { Raster } from '../raster.js';

/** Pixels within a beam of each other say much the same, so a box needs only a grid of them. */
const SAMPLES_ACROSS = 28;
const LEAST_SAMPLES = 30;

/** The level of the sky and a first measure of its noise, on scales wider than any source. */
export class Background {
  private readonly columns: number;
  private readonly rows: number;
  private readonly boxes: (Noise | undefined)[];

  /** Only the first `usedWidth` columns of the raster hold pixels. */
  constructor(
    raster: Raster,
    usedWidth: number,
    private readonly boxPx: number,
  ) {
    this.columns = Math.ceil(usedWidth / boxPx);
    this.rows = Math.ceil(raster.height / boxPx);
    const places = Array.from({ length: this.columns * this.rows }, (_, box) => ({
      x: box % this.columns,
      y: Math.floor(box / this.columns),
    }));
    const own = places.map(({ x, y }) =>
      measureBox(raster, x * boxPx, y * boxPx, usedWidth, boxPx),
    );
    // A large source may fill a box, but seldom most of the nine around it.
    this.boxes = places.map(({ x, y }) => this.medianAround(own, x, y));
  }

  /** Between the centres of the boxes. Both figures are NaN where nothing near could be measured. */
  at(column: number, row: number): Noise {
    const x = Math.min(Math.max(column / this.boxPx - 0.5, 0), this.columns - 1);
    const y = Math.min(Math.max(row / this.boxPx - 0.5, 0), this.rows - 1);
    let median = 0;
    let spread = 0;
    let total = 0;
    for (let j = Math.floor(y); j <= Math.ceil(y); j++) {
      for (let i = Math.floor(x); i <= Math.ceil(x); i++) {
        const box = this.boxes[j * this.columns + i];
        if (!box) continue;
        const weight = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j));
        median += weight * box.median;
        spread += weight * box.spread;
        total += weight;
      }
    }
    return { median: median / total, spread: spread / total };
  }

  private medianAround(boxes: (Noise | undefined)[], x: number, y: number): Noise | undefined {
    const near: Noise[] = [];
    for (let j = Math.max(y - 1, 0); j <= Math.min(y + 1, this.rows - 1); j++) {
      for (let i = Math.max(x - 1, 0); i <= Math.min(x + 1, this.columns - 1); i++) {
        const box = boxes[j * this.columns + i];
        if (box) near.push(box);
      }
    }
    const middle = (key: keyof Noise): number =>
      near.sort((a, b) => a[key] - b[key])[(near.length - 1) >> 1][key];
    return near.length > 0 ? { median: middle('median'), spread: middle('spread') } : undefined;
  }
}

const samples = new Float32Array(4 * SAMPLES_ACROSS ** 2);

/** A box at the far edge moves inwards, to keep its size. */
function measureBox(
  { width, height, pixels }: Raster,
  left: number,
  top: number,
  usedWidth: number,
  boxPx: number,
): Noise | undefined {
  const right = Math.min(left + boxPx, usedWidth);
  const bottom = Math.min(top + boxPx, height);
  const step = Math.max(1, Math.round(Math.min(boxPx, Math.max(right, bottom)) / SAMPLES_ACROSS));
  let count = 0;
  for (let y = Math.max(bottom - boxPx, 0); y < bottom; y += step) {
    for (let x = Math.max(right - boxPx, 0); x < right; x += step) {
      const value = pixels[y * width + x];
      if (!Number.isNaN(value)) samples[count++] = value;
    }
  }
  if (count < LEAST_SAMPLES) return undefined;
  const noise = estimateNoise({ width: count, height: 1, pixels: samples.subarray(0, count) });
  return noise.spread > 0 ? noise : undefined;
}
