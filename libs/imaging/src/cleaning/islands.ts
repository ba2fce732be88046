import type { Raster } from '../raster.js';

/** The positions (row × width + column) of a group of touching pixels, in no set order. */
export type Island = Int32Array;

/** The 8-connected groups of at least `minPixels` finite pixels above `level`, in row order. */
export function findIslands(raster: Raster, level: number, minPixels = 1): Island[] {
  const { pixels } = raster;
  const seen = new Uint8Array(pixels.length);
  const islands: Island[] = [];
  for (let at = nextAbove(pixels, level, 0); at >= 0; at = nextAbove(pixels, level, at + 1)) {
    if (seen[at] === 1) continue;
    const members = flood(raster, level, seen, at);
    if (members.length >= minPixels) islands.push(new Int32Array(members));
  }
  return islands;
}

/** A loop of its own, because nearly every pixel passes through it and through nothing else. */
function nextAbove(pixels: Float32Array, level: number, start: number): number {
  const { length } = pixels;
  for (let at = start; at < length; at++) if (isAbove(pixels[at], level)) return at;
  return -1;
}

function isAbove(value: number, level: number): boolean {
  return value > level && value < Infinity;
}

function flood(
  { width, height, pixels }: Raster,
  level: number,
  seen: Uint8Array,
  start: number,
): number[] {
  const members = [start];
  seen[start] = 1;
  for (let next = 0; next < members.length; next++) {
    const row = (members[next] / width) | 0;
    const column = members[next] - row * width;
    const left = Math.max(column - 1, 0);
    const right = Math.min(column + 1, width - 1);
    for (let y = Math.max(row - 1, 0); y <= Math.min(row + 1, height - 1); y++) {
      for (let at = y * width + left; at <= y * width + right; at++) {
        if (seen[at] === 1 || !isAbove(pixels[at], level)) continue;
        seen[at] = 1;
        members.push(at);
      }
    }
  }
  return members;
}
