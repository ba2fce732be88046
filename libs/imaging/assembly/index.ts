export { codeDifferences, peakSize } from './differences';
export { blankZeroRuns, nextAbove, smoothOnce, standardise, sumBins, sumDepths } from './field';
export { sampleEvenly, sumDifferences } from './grain';
export * from './handle';
export { sumMoments } from './moments';
export { buildHistogram, valueAtRank } from './rank';
export { divideByWeights, filterAndTranspose, takeOutBlanks } from './resample';
export { decodeFloats, decodeShorts } from './samples';
