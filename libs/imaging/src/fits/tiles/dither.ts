import type { Samples, Values } from '../samples.js';

const SEQUENCE_LENGTH = 10_000;
const START_RANGE = 500;
/** Under SUBTRACTIVE_DITHER_2, the sample that stands for exactly zero. */
const EXACT_ZERO = -2147483646;

let sequence: Float32Array | undefined;

/** The numbers that the FITS standard prescribes: Park and Miller's generator, seeded with 1. */
function ditherSequence(): Float32Array {
  const modulus = 2 ** 31 - 1;
  let state = 1;
  sequence ??= Float32Array.from({ length: SEQUENCE_LENGTH }, () => {
    state = (16807 * state) % modulus;
    return state / modulus;
  });
  return sequence;
}

export interface Dithering {
  /** ZDITHER0 plus the tile's row in the table, counted from zero. */
  readonly seed: number;
  readonly scale: number;
  readonly keepsZeros: boolean;
}

/** Takes back, from scaled values, the random offsets that were added before they were rounded. */
export function removeDither(samples: Samples, values: Values, dithering: Dithering): void {
  const random = ditherSequence();
  let run = dithering.seed + SEQUENCE_LENGTH - 1;
  for (let i = 0, next = SEQUENCE_LENGTH; i < values.length; i++, next++) {
    if (next === SEQUENCE_LENGTH) {
      next = Math.trunc(Math.fround(random[run++ % SEQUENCE_LENGTH] * START_RANGE));
    }
    if (dithering.keepsZeros && samples[i] === EXACT_ZERO) values[i] = 0;
    else values[i] += (0.5 - random[next]) * dithering.scale;
  }
}
