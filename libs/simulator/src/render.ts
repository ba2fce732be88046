import type { Raster } from '#imaging';
import { type Blob, seenSigmaArcsec } from './blobs.js';

/** How a telescope samples the sky. */
export interface Sampling {
  readonly pixelArcsec: number;
  readonly beamArcsec: number;
}

/** Beyond this a blob is under a millionth of its peak. */
const REACH_SIGMAS = 5.3;

/** The part of a Gaussian that falls on a line of `count` pixels, centred between its ends. */
export function gaussianProfile(
  centrePx: number,
  sigmaPx: number,
  count: number,
  reachSigmas = REACH_SIGMAS,
): { first: number; values: number[] } {
  const centre = centrePx + (count - 1) / 2;
  const first = Math.max(0, Math.ceil(centre - reachSigmas * sigmaPx));
  const last = Math.min(count - 1, Math.floor(centre + reachSigmas * sigmaPx));
  const values: number[] = [];
  for (let at = first; at <= last; at++)
    values.push(Math.exp(-0.5 * ((at - centre) / sigmaPx) ** 2));
  return { first, values };
}

/** Adds blobs to a map in units per beam, so that a point source has the same peak in any beam. */
export function paint(raster: Raster, blobs: readonly Blob[], sampling: Sampling): void {
  const { width, height, pixels } = raster;
  const { pixelArcsec, beamArcsec } = sampling;
  for (const blob of blobs) {
    const sigmaArcsec = seenSigmaArcsec(blob.sigmaArcsec, beamArcsec);
    const beams = (sigmaArcsec / seenSigmaArcsec(0, beamArcsec)) ** 2;
    const firstBeams = (seenSigmaArcsec(blob.sigmaArcsec) / seenSigmaArcsec(0)) ** 2;
    const peak = (blob.brightness * firstBeams) / beams;

    const columns = gaussianProfile(blob.x / pixelArcsec, sigmaArcsec / pixelArcsec, width);
    const rows = gaussianProfile(blob.y / pixelArcsec, sigmaArcsec / pixelArcsec, height);
    for (let row = 0; row < rows.values.length; row++) {
      const start = (rows.first + row) * width + columns.first;
      const rowPeak = peak * rows.values[row];
      for (let column = 0; column < columns.values.length; column++) {
        pixels[start + column] += rowPeak * columns.values[column];
      }
    }
  }
}
