import { fitLof } from '#lof';
import type { Fit, StoredSample } from '../model/model.js';
import type { Recipe } from '../recipe.js';
import { quantile, stack } from '../statistics.js';
import { calibrate } from './calibration.js';

export function fitReferences(samples: readonly StoredSample[], recipe: Recipe): Fit {
  const descriptors = stack(samples.map(({ descriptor }) => descriptor));
  const lof = fitLof(descriptors, recipe.lof);
  return {
    references: samples.map(({ id, ra, dec }) => ({ id, ra, dec })),
    descriptors,
    lof,
    calibration: calibrate([...lof.trainingScores]),
    contaminationThreshold: quantile(lof.trainingScores, 1 - recipe.contamination),
  };
}
