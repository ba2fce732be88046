import type { Random } from '#detector';

/** A log-normal distribution, cut off at both ends. */
export interface Spread {
  readonly median: number;
  readonly logSigma: number;
  readonly min: number;
  readonly max: number;
}

export function logNormal(random: Random, { median, logSigma, min, max }: Spread): number {
  for (;;) {
    const value = median * Math.exp(random.normal(0, logSigma));
    if (value >= min && value <= max) return value;
  }
}

export const logUniform = (random: Random, low: number, high: number): number =>
  low * (high / low) ** random.next();
