// The inner loops of the describer. libs/cosfire/src/kernel.ts has their signatures and
// docs/kernel.md the ideas. Strides are in bytes, and widths and heights in pixels.
export { convolve } from './blur';
export { blockBounds } from './bounds';
export { toCosts } from './costs';
export { keepDifference, peakDifference } from './dog';
export { aimProbes } from './probes';
export { leastCost, prepareSearch } from './search';
export { copyFinite, findSupport } from './support';
