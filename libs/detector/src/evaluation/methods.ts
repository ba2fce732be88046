import type { Raster, SkyImage } from '#imaging';
import { fitLof, LofScorer } from '#lof';
import type { Detector } from '../detector.js';
import { RECIPES, type Recipe } from '../recipe.js';
import { BEAM_AREA_PX, BEAM_PX } from '../source/beam.js';
import { ellipseOf } from '../source/emission.js';
import { cleanAsReleased } from '../released/clean-as-released.js';
import { samplingOf } from '../released/sampling.js';
import { quantile, stack } from '../statistics.js';
import { EMPTY_SCORE } from './metrics.js';
import { principalAxes, project, toSparse } from './pixel-pca.js';

/** A way to rank images. Models and baselines all go through the same evaluation as one of these. */
export interface Method {
  readonly name: string;
  /** Higher is more unusual, and `EMPTY_SCORE` means that there is no source. */
  score(image: SkyImage): number;
  /** The score that the recipe's contamination share of the training sources exceed. */
  readonly threshold: number;
}

/** The best of 10, 20 and 50 on FIRST's validation sources. */
const PCA_COMPONENTS = 20;
/** A low power lets faint wings count. */
const WIDTH_WEIGHT_POWER = 0.3;

export function modelMethod(detector: Detector): Method {
  return {
    name: detector.model.recipe.name,
    threshold: detector.model.contaminationThreshold,
    score: (image) => {
      const assessment = detector.assess(image);
      return assessment.status === 'scored' ? assessment.score : EMPTY_SCORE;
    },
  };
}

/** Cleans as a model of this recipe would, had it been trained on these images. */
function prepare(
  training: readonly SkyImage[],
  recipe: Recipe,
): { sources: Raster[]; scoreBy: (score: (cleaned: Raster) => number) => Method['score'] } {
  const { pixelsPerBeam } = recipe;
  const sampling = pixelsPerBeam === null ? null : samplingOf(training, pixelsPerBeam);
  const sources = training.flatMap(
    (image) => cleanAsReleased(image, recipe, sampling).cleaned ?? [],
  );
  if (sources.length < 2) throw new RangeError('A baseline needs at least 2 training sources');
  return {
    sources,
    scoreBy: (score) => (image) => {
      const { cleaned } = cleanAsReleased(image, recipe, sampling);
      return cleaned ? score(cleaned) : EMPTY_SCORE;
    },
  };
}

/** The paper's cleaning and LOF, with the pixels' principal components in place of COSFIRE. */
export function pcaBaseline(training: readonly SkyImage[], contamination: number): Method {
  const recipe = RECIPES.paper;
  const { sources, scoreBy } = prepare(training, recipe);
  const sparse = sources.map(toSparse);
  const axes = principalAxes(sparse, recipe.framePx ** 2, PCA_COMPONENTS);
  const lof = fitLof(stack(sparse.map((source) => project(source, axes))), recipe.lof);
  const scorer = new LofScorer(lof);
  return {
    name: 'pca-lof',
    threshold: quantile(lof.trainingScores, 1 - contamination),
    score: scoreBy((cleaned) => scorer.score(project(toSparse(cleaned), axes)).score),
  };
}

const widthPx = (cleaned: Raster): number => ellipseOf(cleaned, WIDTH_WEIGHT_POWER).minorPx;

/** The minor axis of the central source, and nothing else. */
export function widthBaseline(training: readonly SkyImage[], contamination: number): Method {
  const { sources, scoreBy } = prepare(training, RECIPES.survey);
  const threshold = quantile(sources.map(widthPx), 1 - contamination);
  return { name: 'width', threshold, score: scoreBy(widthPx) };
}

/** How many beams lie above 2% of the image's peak. It has no training, and so no threshold. */
export const AREA_BASELINE: Method = {
  name: 'area',
  threshold: Infinity,
  score({ pixels, pixelArcsec = NaN, beamArcsec = NaN }) {
    const level = 0.02 * pixels.reduce((most, value) => (value > most ? value : most), -Infinity);
    const beamAreaPx = BEAM_AREA_PX * (beamArcsec / pixelArcsec / BEAM_PX || 1) ** 2;
    return pixels.filter((value) => value > level).length / beamAreaPx;
  },
};
