import type { Raster, SkyImage } from '#imaging';
import { fitLof, LofScorer } from '#lof';
import type { Detector } from '../detector.js';
import { RECIPES, type Recipe } from '../recipe.js';
import { isolateSource } from '../source/isolate-source.js';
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

function cleanedSources(images: readonly SkyImage[], recipe: Recipe): Raster[] {
  const sources = images.flatMap((image) => isolateSource(image, recipe).cleaned ?? []);
  if (sources.length < 2) throw new RangeError('A baseline needs at least 2 training sources');
  return sources;
}

const scoreCleaned =
  (recipe: Recipe, score: (cleaned: Raster) => number): Method['score'] =>
  (image) => {
    const { cleaned } = isolateSource(image, recipe);
    return cleaned ? score(cleaned) : EMPTY_SCORE;
  };

/** The paper's cleaning and LOF, with the pixels' principal components in place of COSFIRE. */
export function pcaBaseline(training: readonly SkyImage[], contamination: number): Method {
  const recipe = RECIPES.paper;
  const sources = cleanedSources(training, recipe).map(toSparse);
  const axes = principalAxes(sources, recipe.framePx ** 2, PCA_COMPONENTS);
  const lof = fitLof(stack(sources.map((source) => project(source, axes))), recipe.lof);
  const scorer = new LofScorer(lof);
  return {
    name: 'pca-lof',
    threshold: quantile(lof.trainingScores, 1 - contamination),
    score: scoreCleaned(recipe, (cleaned) => scorer.score(project(toSparse(cleaned), axes)).score),
  };
}

/** The standard deviation along the minor axis, in pixels. A low power lets faint wings count. */
export function minorAxisPx({ width, pixels }: Raster): number {
  let [total, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
  pixels.forEach((value, index) => {
    if (!(value > 0)) return;
    const [weight, row, column] = [
      value ** WIDTH_WEIGHT_POWER,
      Math.floor(index / width),
      index % width,
    ];
    total += weight;
    x += weight * column;
    y += weight * row;
    xx += weight * column * column;
    yy += weight * row * row;
    xy += weight * column * row;
  });
  const covariance = (ab: number, a: number, b: number): number =>
    ab / total - (a * b) / total ** 2;
  const [a, b, c] = [covariance(xx, x, x), covariance(yy, y, y), covariance(xy, x, y)];
  return Math.sqrt(Math.max(0, (a + b) / 2 - Math.hypot((a - b) / 2, c)));
}

/** The width of the central source alone, cleaned as the survey recipe cleans it. */
export function widthBaseline(training: readonly SkyImage[], contamination: number): Method {
  const widths = cleanedSources(training, RECIPES.survey).map(minorAxisPx);
  return {
    name: 'width',
    threshold: quantile(widths, 1 - contamination),
    score: scoreCleaned(RECIPES.survey, minorAxisPx),
  };
}
