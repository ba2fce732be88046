import { crop, type Raster } from '#imaging';
import { inKernel, kernel } from '../kernel.js';

/** Noise is hardly ever exactly zero this many times in a row. */
const MIN_PADDING_RUN = 8;
/** Raw noise covers much of a frame and is negative half the time. Clipped noise is neither. */
const RAW_NOISE = { minShareOfFrame: 0.1, minNegativeShare: 0.35 };
/** Of the eight pixels around a blank. The rim of a blank region has fewer, and stays blank. */
const MIN_REAL_NEIGHBOURS = 5;

/** Blanks the zeros that some cutout services put beyond a tile's edge, which would pass for quiet sky. */
export function blankZeroPadding<T extends Raster>(raster: T): T {
  const runs = zeroRunsFromSides(raster);
  if (runs.length === 0 || !hasRawNoise(raster)) return raster;
  const pixels = raster.pixels.slice();
  for (const [start, end] of runs) pixels.fill(NaN, start, end);
  return { ...raster, pixels };
}

function zeroRunsFromSides({ width, pixels }: Raster): [start: number, end: number][] {
  const runs: [number, number][] = [];
  for (let start = 0; start < pixels.length; start += width) {
    const end = start + width;
    let left = start;
    let right = end;
    while (left < end && pixels[left] === 0) left++;
    while (right > left && pixels[right - 1] === 0) right--;
    if (left - start >= MIN_PADDING_RUN) runs.push([start, left]);
    if (end - right >= MIN_PADDING_RUN) runs.push([right, end]);
  }
  return runs;
}

function hasRawNoise(raster: Raster): boolean {
  const [negative, positive] = kernel.use(() => {
    const copy = inKernel(raster);
    return [copy.countBelow(0), copy.countAbove(0)];
  });
  return (
    negative + positive >= RAW_NOISE.minShareOfFrame * raster.pixels.length &&
    negative >= RAW_NOISE.minNegativeShare * (negative + positive)
  );
}

/** Gives a stray blank the mean of the pixels around it, so that it leaves no hole in a source. */
export function fillStrayBlanks(raster: Raster): Raster {
  const { width, height, pixels } = raster;
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  let filled = pixels;
  for (let row = 1; row < height - 1; row++) {
    for (let at = row * width + 1; at < (row + 1) * width - 1; at++) {
      if (Number.isFinite(pixels[at])) continue;
      let [sum, count] = [0, 0];
      for (const step of around) {
        if (!Number.isFinite(pixels[at + step])) continue;
        sum += pixels[at + step];
        count++;
      }
      if (count < MIN_REAL_NEIGHBOURS) continue;
      if (filled === pixels) filled = pixels.slice();
      filled[at] = sum / count;
    }
  }
  return { width, height, pixels: filled };
}

/** The smallest rectangle that holds every real pixel, so that padding changes nothing. */
export function withoutBlankMargins(whole: Raster): Trimmed {
  const hasBlankCorner = Number.isNaN(whole.pixels[0] + whole.pixels[whole.pixels.length - 1]);
  return hasBlankCorner ? trimmed(whole) : { raster: whole, left: 0, top: 0 };
}

interface Trimmed {
  readonly raster: Raster;
  readonly left: number;
  readonly top: number;
}

function trimmed(whole: Raster): Trimmed {
  const { width, height, pixels } = whole;
  const isBlank = (first: number, step: number, count: number): boolean => {
    for (let i = 0; i < count; i++) if (!Number.isNaN(pixels[first + i * step])) return false;
    return true;
  };

  let [left, top, right, bottom] = [0, 0, width, height];
  while (top < bottom && isBlank(top * width, 1, width)) top++;
  while (top < bottom && isBlank((bottom - 1) * width, 1, width)) bottom--;
  while (left < right && isBlank(left, width, height)) left++;
  while (left < right && isBlank(right - 1, width, height)) right--;
  const isWhole = right - left === width && bottom - top === height;
  const raster = isWhole
    ? whole
    : crop(whole, { left, top, width: right - left, height: bottom - top });
  return { raster, left, top };
}
