import { mean, sortedQuantile } from '../statistics.js';

/** Maps scores to rarity: a rising polyline, continued by a power law above its last knot. */
export interface Calibration {
  readonly scores: readonly number[];
  readonly rarities: readonly number[];
  /** Above the last knot, the share of sources that score over s falls as s^−tailExponent. */
  readonly tailExponent: number;
  /** How many scores it was made from. Models of 0.1.0 do not say. */
  readonly count?: number;
}

const KNOTS = 200;
/** The polyline ends where fewer scores than this are left to hold it up. */
const TAIL_SCORES = 20;
const MAX_TAIL_SHARE = 0.5;
/** Without a limit, tied top scores would give every higher score a rarity of exactly 1. */
const MAX_TAIL_EXPONENT = 100;

/** `scores` are those of ordinary sources that the scorer had not seen. */
export function calibrate(scores: readonly number[]): Calibration {
  const tailShare = Math.min(TAIL_SCORES / scores.length, MAX_TAIL_SHARE);
  const sorted = Float64Array.from(scores).sort();
  // Knots crowd towards the top, where alerts are decided.
  const knots = Array.from({ length: KNOTS + 1 }, (_, knot) => {
    const rarity = 1 - tailShare ** (knot / KNOTS);
    return { rarity, score: sortedQuantile(sorted, rarity) };
  });

  const start = knots[knots.length - 1].score;
  const excesses = sorted.filter((score) => score > start).map((score) => Math.log(score / start));
  return {
    scores: knots.map(({ score }) => score),
    rarities: knots.map(({ rarity }) => rarity),
    tailExponent: Math.min(1 / (mean(excesses) || 0), MAX_TAIL_EXPONENT),
    count: scores.length,
  };
}

/** The share of sources that score higher than all those of the calibration is about this. */
export function leastSupportedShare({ count, rarities }: Calibration): number {
  return 1 / ((count ?? TAIL_SCORES / (1 - rarities[rarities.length - 1])) + 1);
}

/** It keeps rising with the score, but never claims more than twice the odds that were seen. */
export function rarityOf(calibration: Calibration, score: number): number {
  const rarity = fittedRarity(calibration, score);
  const supported = 1 - leastSupportedShare(calibration);
  return calibration.count !== undefined && rarity > supported ? (rarity + supported) / 2 : rarity;
}

function fittedRarity({ scores, rarities, tailExponent }: Calibration, score: number): number {
  const last = scores.length - 1;
  if (score > scores[last]) {
    return 1 - (1 - rarities[last]) * (score / scores[last]) ** -tailExponent;
  }
  return score <= scores[0] ? 0 : interpolate(scores, rarities, score);
}

/** The inverse of `rarityOf` where the data supports it, and the fitted power law beyond. */
export function scoreAt({ scores, rarities, tailExponent }: Calibration, rarity: number): number {
  const last = scores.length - 1;
  if (rarity >= rarities[last]) {
    return scores[last] * ((1 - rarity) / (1 - rarities[last])) ** (-1 / tailExponent);
  }
  return rarity <= 0 ? scores[0] : interpolate(rarities, scores, rarity);
}

/** Of tied knots the first is taken, so a tied score has only those below it counted as lower. */
function interpolate(from: readonly number[], to: readonly number[], value: number): number {
  const above = from.findIndex((knot) => knot >= value);
  const along = (value - from[above - 1]) / (from[above] - from[above - 1]);
  return to[above - 1] + along * (to[above] - to[above - 1]);
}
