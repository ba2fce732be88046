import type { Picture } from './picture.js';

const softened =
  (curve: (value: number) => number, gain: number) =>
  (share: number): number =>
    curve(gain * share) / curve(gain);

/** Each takes a share of the displayed range, 0 to 1, to a place on the colour map, 0 to 1. */
export const STRETCHES = {
  linear: (share: number): number => share,
  sqrt: Math.sqrt,
  asinh: softened(Math.asinh, 20),
  log: softened(Math.log1p, 1000),
};

export type Stretch = keyof typeof STRETCHES;

interface Levels {
  black: number;
  white: number;
}

/** Black is the background, and white lies `cut` of the way from there to the peak. */
export function displayLevels({ noise, peak }: Picture, cut: number): Levels {
  const black = noise?.median ?? 0;
  return { black, white: peak > black ? black + (peak - black) * cut : black + 1 };
}

export function stretched(value: number, { black, white }: Levels, stretch: Stretch): number {
  return STRETCHES[stretch](Math.min(1, Math.max(0, (value - black) / (white - black))));
}

const MOST_CONTOURS = 12;

/** Doubling levels from 3σ, or from 1/32 of the peak where no noise is left to measure. */
export function contourLevels({ noise, peak }: Picture): number[] {
  const floor = noise?.median ?? 0;
  const first = noise?.spread ? 3 * noise.spread : (peak - floor) / 32;
  const levels = Array.from({ length: MOST_CONTOURS }, (_, step) => floor + first * 2 ** step);
  return levels.filter((level) => level > floor && level < peak);
}
