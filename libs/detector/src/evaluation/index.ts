export { estimate, measure, MEASURES, type Estimate, type Measures } from './measure.js';
export { modelMethod, pcaBaseline, widthBaseline, type Method } from './methods.js';
export * from './metrics.js';
