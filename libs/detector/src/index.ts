export * from './random.js';
export * from './evaluation/index.js';
export * from './tuning/index.js';
export type * from './assessment.js';
export type * from './illustration.js';
export { DEFAULT_ALERT_RATE, Detector, type DetectorOptions } from './detector.js';
export { rankByLabels } from './labels/rank-by-labels.js';
export { trainModel, type TrainingImage, type TrainingOptions } from './learning/train-model.js';
export {
  DEFAULT_MODEL_PATH,
  decodeModel,
  encodeModel,
  loadModel,
  saveModel,
} from './model/model-file.js';
export { summariseModel, type Model, type ModelSummary } from './model/model.js';
export type { Label, LabelledSample, StoredSample } from './model/samples.js';
export { DEFAULT_RECIPE, RECIPES, type Recipe, type RecipeName } from './recipe.js';
export {
  refreshModel,
  samplesForRefresh,
  type RefreshOptions,
  type RefreshOutcome,
} from './refresh/refresh-model.js';
export { checkRetrained } from './refresh/check-retrained.js';
export { isolateSource } from './source/isolate-source.js';
export { stopwatch } from './stopwatch.js';
export { columnSpreads, mean, quantile, stack } from './statistics.js';
