import { onTestFinished } from 'vitest';
import { Random } from '#detector';
import { ImageFile, type Raster, type Target } from '../index.js';
import { saved } from './fits-file.js';

export const FIELD_SKY = { centre: { ra: 0.01, dec: 60 }, pixelArcsec: 1.8, beamArcsec: 5.4 };

export type Blob = [x: number, y: number, peak: number, widthPx?: number];

export async function openField(bytes: Buffer, beamArcsec?: number) {
  const field = await ImageFile.open(saved(bytes), { beamArcsec });
  onTestFinished(() => field.close());
  return field;
}

/** Gaussian blobs in white noise of the given level, which is NaN where the field is blank. */
export function draw(
  width: number,
  height: number,
  blobs: Blob[],
  noiseAt: (x: number, y: number) => number = () => 1,
): Raster {
  const random = new Random(1);
  const pixels = new Float32Array(width * height).map(
    (_, i) => random.normal() * noiseAt(i % width, Math.floor(i / width)),
  );
  for (const [x, y, peak, widthPx = 3] of blobs) {
    const span = (middle: number, length: number) => [
      Math.max(0, Math.floor(middle - 3 * widthPx)),
      Math.min(length, middle + 3 * widthPx),
    ];
    const [[left, right], [top, bottom]] = [span(x, width), span(y, height)];
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        pixels[row * width + column] +=
          peak * 16 ** -((Math.hypot(column - x, row - y) / widthPx) ** 2);
      }
    }
  }
  return { width, height, pixels };
}

export const places = (targets: Target[]) =>
  targets.map(({ pixel }) => pixel).sort((a, b) => a[0] - b[0]);
