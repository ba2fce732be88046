import { checkImageSize } from './limits.js';
import type { Raster } from './raster.js';

/** A result that draws less than this share of its weight from real pixels is blank. */
const LEAST_WEIGHT = 0.5;

/** For each output position along one axis: the first input position and the weights from there. */
type Taps = { first: number; weights: Float64Array }[];

/**
 * Magnifies by `scale` about the centre, keeping surface brightness. The cubic kernel widens when
 * shrinking, so nothing aliases, and blanks neither spread nor darken their surroundings.
 * `maxSizePx` crops the result about the centre, and what is cropped is never computed.
 */
export function resample(raster: Raster, scale: number, maxSizePx = Infinity): Raster {
  if (!(scale > 0 && scale < Infinity)) throw new RangeError(`cannot resample by ${scale}`);
  const [width, height] = [raster.width, raster.height].map((length) =>
    Math.min(maxSizePx, Math.max(1, Math.round(length * scale))),
  );
  checkImageSize(width, height);
  const columnTaps = tapsFor(raster.width, width, scale);
  const rowTaps = tapsFor(raster.height, height, scale);

  const lines = new Map<number, Line>();
  const pixels = new Float32Array(width * height);
  const [sums, weights] = [new Float64Array(width), new Float64Array(width)];
  rowTaps.forEach((taps, row) => {
    sums.fill(0);
    weights.fill(0);
    taps.weights.forEach((weight, i) => {
      const line = lines.get(taps.first + i) ?? resampleLine(raster, taps.first + i, columnTaps);
      lines.set(taps.first + i, line);
      for (let x = 0; x < width; x++) {
        sums[x] += weight * line.sums[x];
        weights[x] += weight * line.weights[x];
      }
    });
    for (let x = 0; x < width; x++) {
      pixels[row * width + x] = weights[x] >= LEAST_WEIGHT ? sums[x] / weights[x] : NaN;
    }
  });
  return { width, height, pixels };
}

/** One input row at the output's columns: weighted sums of its real pixels, and of their weights. */
interface Line {
  sums: Float64Array;
  weights: Float64Array;
}

function resampleLine({ width, pixels }: Raster, row: number, taps: Taps): Line {
  const line = { sums: new Float64Array(taps.length), weights: new Float64Array(taps.length) };
  for (let x = 0; x < taps.length; x++) {
    const { first, weights } = taps[x];
    for (let i = 0; i < weights.length; i++) {
      const value = pixels[row * width + first + i];
      if (Number.isNaN(value)) continue;
      line.sums[x] += weights[i] * value;
      line.weights[x] += weights[i];
    }
  }
  return line;
}

function tapsFor(inputLength: number, outputLength: number, scale: number): Taps {
  const stretch = Math.max(1, 1 / scale);
  return Array.from({ length: outputLength }, (_, position) => {
    const centre = (position - (outputLength - 1) / 2) / scale + (inputLength - 1) / 2;
    const first = Math.max(0, Math.ceil(centre - 2 * stretch));
    const last = Math.min(inputLength - 1, Math.floor(centre + 2 * stretch));
    const weights = new Float64Array(last - first + 1).map((_, i) =>
      catmullRom(Math.abs(first + i - centre) / stretch),
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return { first, weights: weights.map((weight) => weight / total) };
  });
}

const catmullRom = (x: number): number =>
  x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((-0.5 * x + 2.5) * x - 4) * x + 2;
