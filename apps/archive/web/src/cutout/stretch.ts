import type { Picture } from './picture.js';

type Curve = (share: number) => number;

const softened =
  (curve: Curve, gain: number): Curve =>
  (share) =>
    curve(gain * share) / curve(gain);

/** asinh is linear up to a few σ, so that noise stays dark and faint emission shows. */
const LINEAR_SIGMAS = 4;
const ASINH_GAIN = { least: 2, most: 100, noiseless: 20 };

function asinhGain(rangeInSigmas?: number): number {
  if (rangeInSigmas === undefined) return ASINH_GAIN.noiseless;
  return Math.min(ASINH_GAIN.most, Math.max(ASINH_GAIN.least, rangeInSigmas / LINEAR_SIGMAS));
}

/** Each curve takes a share of the displayed range to a place on the colour map, both 0 to 1. */
export const STRETCHES = {
  linear: (): Curve => (share) => share,
  sqrt: (): Curve => Math.sqrt,
  asinh: (rangeInSigmas?: number): Curve => softened(Math.asinh, asinhGain(rangeInSigmas)),
  log: (): Curve => softened(Math.log1p, 1000),
};

export type Stretch = keyof typeof STRETCHES;

interface Levels {
  black: number;
  white: number;
  curve: Curve;
}

/** Black is the background, and white lies `cut` of the way from there to the peak. */
export function displayLevels(
  { noise, peak }: Picture,
  { cut, stretch }: { cut: number; stretch: Stretch },
): Levels {
  const black = noise?.median ?? 0;
  const range = peak > black ? (peak - black) * cut : 1;
  const curve = STRETCHES[stretch](noise?.spread ? range / noise.spread : undefined);
  return { black, white: black + range, curve };
}

export const stretched = (value: number, { black, white, curve }: Levels): number =>
  curve(Math.min(1, Math.max(0, (value - black) / (white - black))));

const MOST_CONTOURS = 12;

/** Doubling levels from 3σ, or from 1/32 of the peak where no noise is left to measure. */
export function contourLevels({ noise, peak }: Picture): number[] {
  const floor = noise?.median ?? 0;
  const first = noise?.spread ? 3 * noise.spread : (peak - floor) / 32;
  const levels = Array.from({ length: MOST_CONTOURS }, (_, step) => floor + first * 2 ** step);
  return levels.filter((level) => level > floor && level < peak);
}
