import { createHash } from 'node:crypto';
import type { FilterBank } from '#cosfire';
import type { FittedLof, Matrix } from '#lof';
import type { Calibration } from '../learning/calibration.js';
import type { Recipe } from '../recipe.js';
import { serialise } from './serialise.js';

export interface SourceIdentity {
  readonly id: string;
  readonly ra: number | null;
  readonly dec: number | null;
}

/** A source as the history keeps it. */
export interface StoredSample extends SourceIdentity {
  readonly descriptor: Float32Array;
}

/** All that decides a descriptor. A refresh leaves it alone. */
export interface Bank {
  readonly recipe: Recipe;
  readonly filters: FilterBank['filters'];
}

/** All that is learnt from descriptors. A refresh replaces it. */
export interface Fit {
  readonly references: readonly SourceIdentity[];
  /** One row per reference. */
  readonly descriptors: Matrix;
  readonly lof: FittedLof;
  readonly calibration: Calibration;
  /** The score that the recipe's `contamination` share of the references exceed. */
  readonly contaminationThreshold: number;
}

/** Plain data, which survives `structuredClone`. */
export interface Model extends Bank, Fit {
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

export function assembleModel({ recipe, filters }: Bank, fit: Fit, parentId: string | null): Model {
  const { framePx, cosfire } = recipe;
  const bankId = shortHash({ framePx, cosfire, filters });
  const content = { bankId, parentId, recipe, filters, ...fit };
  return { id: shortHash(content), createdAt: new Date(), ...content };
}

export function summariseModel({ id, bankId, recipe, references, createdAt }: Model): ModelSummary {
  return { id, bankId, recipe: recipe.name, references: references.length, createdAt };
}
