export { estimate, measure, MEASURES, type Estimate, type Measures } from './measure.js';
export { AREA_BASELINE, modelMethod, pcaBaseline, widthBaseline, type Method } from './methods.js';
export * from './metrics.js';
