import type { Bank } from '../model/model.js';
import { SHAPE_FEATURE_NAMES } from './shape-features.js';

const LENGTH_FEATURE = SHAPE_FEATURE_NAMES.indexOf('length (log)');
/** A bright point source has a standard deviation of 1.8 pixels once its contrast is lowered. */
const LEAST_LENGTH_FEATURE = Math.log(2) / 2;

/** Whether a descriptor is of a source with any shape to speak of. */
export function isResolved({ recipe, filters }: Bank, descriptor: Float32Array): boolean {
  return (
    !recipe.shapeFeatures || descriptor[filters.length + LENGTH_FEATURE] > LEAST_LENGTH_FEATURE
  );
}
