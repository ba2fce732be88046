import { kernel } from '../kernel.js';
import { BEAM_PX } from './beam.js';
import type { Source } from './search-grid.js';

/** A source is cut off where emission above this share of its peak meets the end of the data. */
const EDGE_BRIGHTNESS = 0.3;
const MIN_EDGE_PX = 2 * BEAM_PX;

/**
 * Whether bright emission runs into the end of the data, while the position lies near that end. A
 * frame that was cut tight around the source touches it too, but has the position in its middle.
 */
export function isCutOff({ sky, emission }: Source, isCentred: boolean): boolean {
  const bright = EDGE_BRIGHTNESS * emission.brightest().value;
  return (
    kernel.run.countBesideBlanks(emission.address, sky.address, bright, !isCentred) >= MIN_EDGE_PX
  );
}
