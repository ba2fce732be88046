import type { CosfireSettings } from '#cosfire';
import type { Metric } from '#lof';

/** The choices for every step. A model stores its recipe, so it scores the same in every release. */
export interface Recipe {
  readonly name: string;
  /** Cutouts are cropped or padded to a square of this size. */
  readonly framePx: number;
  readonly cosfire: CosfireSettings;
  readonly filtersPerClass: number;
  readonly lof: { readonly neighbours: number; readonly metric: Metric };
  /** The share of training sources above the threshold that `evaluate` uses by default. */
  readonly contamination: number;
}

/** Ndung'u et al. (arXiv:2505.18643). */
const paper: Recipe = {
  name: 'paper',
  framePx: 150,
  cosfire: {
    sigma: 6,
    radii: [0, 5, 10, 15, 20, 25, 30],
    threshold: 0.1,
    blurBase: 0.75,
    blurSlope: 0.15,
    orientations: 12,
    mirrored: false,
  },
  filtersPerClass: 90,
  lof: { neighbours: 9, metric: 'euclidean' },
  contamination: 0.38,
};

const survey: Recipe = { ...paper, name: 'survey' };

export const RECIPES = { paper, survey };

export type RecipeName = keyof typeof RECIPES;
