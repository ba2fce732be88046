export * from './synthetic-anomalies.js';
export { settingRows, trialRows } from './results.js';
export { tune, type Tuning, type TuningData, type TuningOptions } from './tune.js';
