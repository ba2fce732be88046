import type { Figure, IsolatedSource } from './source/isolate-source.js';

/** Only a source this rare is worth describing again. */
export const RECHECKED_RARITY = 0.9;

/**
 * A shape that hangs on a speck, or on where exactly the cut fell, is not to be trusted. So a rare
 * source is read in each other way too, and keeps the descriptor that scores lowest.
 */
export function steadiest(
  descriptor: Float32Array,
  { otherReadings }: Pick<IsolatedSource, 'otherReadings'>,
  describe: (figure: Figure) => Float32Array,
  scoreOf: (descriptor: Float32Array) => number,
): Float32Array {
  const readings = [descriptor, ...otherReadings().map(describe)];
  const scores = readings.map(scoreOf);
  return readings[scores.indexOf(Math.min(...scores))];
}
