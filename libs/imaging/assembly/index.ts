// The inner loops of the noise estimate. libs/imaging/src/cleaning/pixel-sample.ts drives them.
// Pixels come in a multiple of 8, padded with NaN.
export { buildHistogram, valueAtRank } from './rank';
export { sumMoments } from './moments';

export { blankZeroRuns, nextAbove, smoothOnce, standardise, sumBins, sumDepths } from './field';
export { decodeFloats, decodeShorts } from './samples';
