import type { Raster } from '#imaging';

export interface Peak {
  /** Between pixels, by a parabola through the top. */
  readonly x: number;
  readonly y: number;
  /** Of the brightest pixel. */
  readonly value: number;
}

/** The pixels above `level` that top their eight neighbours, brightest first. */
export function peaksOf({ width, height, pixels }: Raster, level: number): Peak[] {
  const peaks: Peak[] = [];
  const vertex = (before: number, top: number, after: number): number =>
    (after - before) / (2 * (2 * top - before - after));
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, at = y * width + 1; x < width - 1; x++, at++) {
      const value = pixels[at];
      if (!(value > level && value > pixels[at - 1] && value >= pixels[at + 1])) continue;
      const [up, down] = [at - width, at + width];
      if (!(value > Math.max(pixels[up - 1], pixels[up], pixels[up + 1]))) continue;
      if (!(value >= Math.max(pixels[down - 1], pixels[down], pixels[down + 1]))) continue;
      const dx = vertex(pixels[at - 1], value, pixels[at + 1]);
      peaks.push({ x: x + dx, y: y + vertex(pixels[up], value, pixels[down]), value });
    }
  }
  return peaks.sort((a, b) => b.value - a.value);
}
