import { BEAM_PX } from './beam.js';
import { rangeOf } from './emission.js';
import type { Source } from './search-grid.js';

/** A source is cut off where emission above this share of its peak meets the end of the data. */
const EDGE_BRIGHTNESS = 0.3;
const MIN_EDGE_PX = 2 * BEAM_PX;

/**
 * Whether bright emission runs into the end of the data, while the position lies near that end. A
 * frame that was cut tight around the source touches it too, but has the position in its middle.
 */
export function isCutOff({ sky, emission }: Source, isCentred: boolean): boolean {
  const { width, height, pixels } = sky;
  const { x, y, values } = emission;
  const bright = EDGE_BRIGHTNESS * rangeOf(values)[1];
  const isBlank = (column: number, row: number): boolean =>
    column < 0 || row < 0 || column >= width || row >= height
      ? !isCentred
      : Number.isNaN(pixels[row * width + column]);
  let touching = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < bright) continue;
    if (
      isBlank(x[i] - 1, y[i]) ||
      isBlank(x[i] + 1, y[i]) ||
      isBlank(x[i], y[i] - 1) ||
      isBlank(x[i], y[i] + 1)
    )
      touching++;
  }
  return touching >= MIN_EDGE_PX;
}
