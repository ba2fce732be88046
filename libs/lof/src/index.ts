export { fitLof, type FittedLof, type LofSettings } from './fit.js';
export { rowOf, type Matrix } from './matrix.js';
export { METRICS, type Metric } from './metric.js';
export { NeighbourSearch, type NeighbourTable } from './neighbour-search.js';
export { LofScorer, outlierFactor, type LofScore } from './scorer.js';
export type { NearReference } from './tree-kernel.js';
