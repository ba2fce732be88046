import { createHash } from 'node:crypto';
import type { FilterBank } from '#cosfire';
import type { FittedLof, Matrix } from '#lof';
import type { Lessons } from '../labels/lessons.js';
import type { Calibration } from '../learning/calibration.js';
import type { Recipe } from '../recipe.js';
import type { Sampling } from '../released/sampling.js';
import type { Space } from '../space/space.js';
import type { SourceIdentity } from './samples.js';
import { serialise } from './serialise.js';

/** All that decides a descriptor. A refresh leaves it alone. */
export interface Bank {
  readonly recipe: Recipe;
  /** Null if the recipe does not resample. */
  readonly sampling: Sampling | null;
  readonly filters: FilterBank['filters'];
  /** The class of each filter's prototype. Null if the filters were given. */
  readonly prototypeClasses: readonly string[] | null;
}

/** Descriptors kept from training, for a refresh to learn from and to be checked against. */
export interface Examples {
  /** A sample of the training sources. */
  readonly ordinary: Matrix;
  /** Synthetic sources that are ordinary. */
  readonly decoys: Matrix;
  /** Synthetic anomalies, by kind. */
  readonly anomalies: Readonly<Record<string, Matrix>>;
}

/** All that is learnt from descriptors. A refresh replaces it. */
export interface Fit {
  readonly references: readonly SourceIdentity[];
  /** One row per reference. */
  readonly descriptors: Matrix;
  /** Null if LOF works on the descriptors as they are. */
  readonly space: Space | null;
  readonly lof: FittedLof;
  readonly lessons?: Lessons;
  readonly calibration: Calibration;
  /** The score that the recipe's `contamination` share of the references exceed. */
  readonly contaminationThreshold: number;
}

/** What training settles once and for all. */
export interface Foundation extends Bank {
  readonly examples: Examples;
}

/** Plain data, which survives `structuredClone`. */
export interface Model extends Foundation, Fit {
  /** A hash of everything but `createdAt`: the same training gives the same id. */
  readonly id: string;
  /** Descriptors can be compared if and only if their models share this. */
  readonly bankId: string;
  /** The model that this one is a refresh of. */
  readonly parentId: string | null;
  readonly createdAt: Date;
}

export interface ModelSummary {
  id: string;
  bankId: string;
  recipe: string;
  references: number;
  createdAt: Date;
}

const shortHash = (value: object): string =>
  createHash('sha256').update(serialise(value)).digest('hex').slice(0, 12);

export function assembleModel(foundation: Foundation, fit: Fit, parentId: string | null): Model {
  const { recipe, sampling, filters, prototypeClasses, examples } = foundation;
  const { framePx, cleaning, view, cosfire, shapeFeatures } = recipe;
  const { responseLength, levelFeatures, unresolvedPx } = recipe;
  // What a recipe leaves undefined is not hashed, so the banks of 0.1.0 keep their ids.
  const bankId = shortHash({
    sampling,
    framePx,
    cleaning,
    view,
    cosfire,
    filters,
    shapeFeatures,
    responseLength,
    levelFeatures,
    unresolvedPx,
  });
  const content = {
    bankId,
    parentId,
    recipe,
    sampling,
    filters,
    prototypeClasses,
    examples,
    ...fit,
  };
  return { id: shortHash(content), createdAt: new Date(), ...content };
}

export function summariseModel({ id, bankId, recipe, references, createdAt }: Model): ModelSummary {
  return { id, bankId, recipe: recipe.name, references: references.length, createdAt };
}
