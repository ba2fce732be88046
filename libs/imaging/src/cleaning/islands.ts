import type { Raster } from '../raster.js';

/** The positions (row × width + column) of a group of touching pixels, in no set order. */
export type Island = Int32Array;

/** The 8-connected groups of at least `minPixels` finite pixels above `level`, in row order. */
export function findIslands(raster: Raster, level: number, minPixels = 1): Island[] {
  const { width, height, pixels } = raster;
  const seen = new Uint8Array(pixels.length);
  const islands: Island[] = [];
  const isNew = (at: number): boolean => pixels[at] > level && pixels[at] < Infinity && !seen[at];
  for (let start = 0; start < pixels.length; start++) {
    if (!isNew(start)) continue;
    const members = [start];
    seen[start] = 1;
    for (const at of members) {
      const [row, column] = [Math.floor(at / width), at % width];
      for (let y = Math.max(row - 1, 0); y <= Math.min(row + 1, height - 1); y++) {
        for (let x = Math.max(column - 1, 0); x <= Math.min(column + 1, width - 1); x++) {
          if (!isNew(y * width + x)) continue;
          seen[y * width + x] = 1;
          members.push(y * width + x);
        }
      }
    }
    if (members.length >= minPixels) islands.push(Int32Array.from(members));
  }
  return islands;
}
