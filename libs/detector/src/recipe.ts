import type { CosfireSettings } from '#cosfire';
import type { LofSettings } from '#lof';

/** How a source is laid before the filters: centred, long axis level, and no larger than a set size. */
export interface ViewSettings {
  readonly sizePx: number;
  /** A source whose standard deviation along its long axis is more than this is shrunk to it. */
  readonly maxSpreadPx: number;
  /** Pixels are raised to this power, so that faint wings count beside hotspots. */
  readonly contrastPower: number;
}

/** How descriptors are mapped to the space in which LOF measures distances. */
export interface SpaceSettings {
  /** How many principal components are kept and whitened. */
  readonly components: number;
  /** The weight of all the filters together, where one shape feature has 1. */
  readonly filterWeight: number;
  /** How likeness to the synthetic anomalies is learnt, or null for whitening alone. */
  readonly likeness: {
    /** The penalty that keeps it from learning how they were painted. */
    readonly ridge: number;
    /** The weight of each kind of anomaly, where it is not 1. */
    readonly weights: Readonly<Record<string, number>>;
  } | null;
  /** What else moves a source outwards: powers of its distance from the mean, and of its area. */
  readonly reach?: { readonly noveltyPower: number; readonly areaPower: number };
}

/** The choices for every step. A model stores its recipe, so it scores the same in every release. */
export interface Recipe {
  readonly name: string;
  /** Images are resampled to this many pixels per beam width, or never if it is null. */
  readonly pixelsPerBeam: number | null;
  /** The side of the square in which a source is looked for. */
  readonly framePx: number;
  readonly cleaning: 'all-islands' | 'central-source' | 'at-position';
  readonly view: ViewSettings | null;
  readonly cosfire: CosfireSettings;
  readonly filtersPerClass: number;
  /** Whether each kind of synthetic anomaly counts as a class of prototypes. */
  readonly syntheticPrototypes: boolean;
  /** The responses are scaled to this length, so that they weigh about as much as the features. */
  readonly responseLength?: number;
  readonly shapeFeatures: boolean;
  readonly levelFeatures?: boolean;
  /** A source with a smaller standard deviation gets a point source's responses, with no search. */
  readonly unresolvedPx?: number;
  /** Whether a rare source must stay rare under other cuts and groupings. */
  readonly rechecksTop?: boolean;
  /** The most synthetic examples of each kind that training makes. */
  readonly examplesPerKind: number;
  readonly space: SpaceSettings | null;
  readonly lof: LofSettings;
  /** The share of training sources above the threshold that `evaluate` uses by default. */
  readonly contamination: number;
}

/** Ndung'u et al. (arXiv:2505.18643). Its synthetic examples serve only to check a refresh. */
const paper: Recipe = {
  name: 'paper',
  pixelsPerBeam: null,
  framePx: 150,
  cleaning: 'all-islands',
  view: null,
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
  syntheticPrototypes: false,
  shapeFeatures: false,
  examplesPerKind: 40,
  space: null,
  lof: { neighbours: 9, metric: 'euclidean' },
  contamination: 0.38,
};

/** The default of 0.1.0, chosen on FIRST's validation sources. */
const survey: Recipe = {
  name: 'survey',
  pixelsPerBeam: 3,
  framePx: 150,
  cleaning: 'central-source',
  view: { sizePx: 48, maxSpreadPx: 6.5, contrastPower: 0.3 },
  cosfire: {
    sigma: 2.5,
    radii: [0, 2.5, 5, 7.5, 10, 13],
    threshold: 0.1,
    blurBase: 0.8,
    blurSlope: 0.12,
    orientations: 12,
    mirrored: true,
  },
  filtersPerClass: 16,
  syntheticPrototypes: true,
  shapeFeatures: true,
  examplesPerKind: 300,
  // Many ordinary galaxies are a little bent, and at full weight they crowd out the rarer shapes.
  space: { components: 24, filterWeight: 1.2, likeness: { ridge: 0.08, weights: { bent: 0.35 } } },
  lof: { neighbours: 100, metric: 'euclidean', minKDistance: 0.4 },
  contamination: 0.16,
};

/** Chosen on the training and validation sources of FIRST and MeerKAT together. */
const multiscale: Recipe = {
  ...survey,
  name: 'multiscale',
  framePx: 256,
  cleaning: 'at-position',
  // The view levels the long axis, so quarter turns are enough.
  cosfire: { ...survey.cosfire, orientations: 4 },
  filtersPerClass: 8,
  responseLength: 5,
  levelFeatures: true,
  unresolvedPx: 1.45,
  rechecksTop: true,
  space: {
    components: 40,
    filterWeight: 4,
    // Wings and rings are rare, while many ordinary galaxies are a little fluffy.
    likeness: { ridge: 0.03, weights: { 'X-shaped': 2, ring: 2, diffuse: 0.3 } },
    reach: { noveltyPower: 0.5, areaPower: 0.25 },
  },
  lof: { neighbours: 10, metric: 'euclidean', coreShare: 0.2 },
};

export const RECIPES = { paper, survey, multiscale };

export type RecipeName = keyof typeof RECIPES;

export const DEFAULT_RECIPE: RecipeName = 'multiscale';
