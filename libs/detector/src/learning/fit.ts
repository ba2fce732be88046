import { fitLof, LofScorer } from '#lof';
import { AREA_FEATURE } from '../description/level-features.js';
import { isResolved } from '../description/resolved.js';
import { featureNames } from '../description/source-describer.js';
import { factorFrom, learnLessons } from '../labels/lessons.js';
import type { Fit, Foundation } from '../model/model.js';
import type { LabelledSample, StoredSample } from '../model/samples.js';
import { Random } from '../random.js';
import { embed, fitSpace, type Space } from '../space/space.js';
import { quantile, rowsOf, stack } from '../statistics.js';
import { calibrate } from './calibration.js';

/** The part of a fit that gives scores. */
type Scoring = Pick<Fit, 'space' | 'lof' | 'lessons'>;

/** Descriptors that have a say in a fit without being references. */
interface Others {
  /** Ordinary sources that help to shape the space. */
  readonly anchors: readonly Float32Array[];
  /** Sources too unusual to be references, which still count in the calibration. */
  readonly trimmed: readonly Float32Array[];
  readonly labelled: readonly LabelledSample[];
}

export const TRIMMED_SHARE = 0.04;
const FOLDS = 5;
/** A space has few parameters. It gains nothing from more sources, and no one source then sways it. */
const MAX_SPACE_SOURCES = 1500;
/** Below this a fold would take away too many of a reference's neighbours. */
const MIN_FOLDED_SOURCES = 50;

/** The references must be in random order. */
export function fitReferences(
  foundation: Foundation,
  references: readonly StoredSample[],
  { anchors = [], trimmed = [], labelled = [] }: Partial<Others> = {},
): Fit {
  const points = references.map(({ descriptor }) => descriptor);
  const fitTo = (some: readonly Float32Array[]): Scoring => fitScoring(foundation, some, anchors);
  const { space, lof } = fitTo(points);
  // LOF's own training scores leave each reference out of the search, but not out of the space.
  const needsFolds =
    space && points.length >= MIN_FOLDED_SOURCES && points.length <= MAX_SPACE_SOURCES;
  const scoreOf = scorerOf({ space, lof });
  const untaught = [
    ...(needsFolds ? crossValidate(points, fitTo) : lof.trainingScores),
    ...trimmed.map(scoreOf),
  ];
  const all = [...points, ...trimmed];
  const stream = new Random(all.length).shuffled(all);
  const lessons = learnLessons(labelled, { scoreOf, calibration: calibrate(untaught), stream });
  const unseenScores = untaught.map((score, i) => score * factorFrom(lessons, all[i]));
  return {
    references: references.map(({ id, ra, dec }) => ({ id, ra, dec })),
    descriptors: space ? stack(points) : lof.references,
    space,
    lof,
    lessons,
    calibration: calibrate(unseenScores),
    contaminationThreshold: quantile(unseenScores, 1 - foundation.recipe.contamination),
  };
}

/**
 * Keeps the most unusual sources out of the references, so that anomalies are not absorbed. They
 * still count in the calibration, and the share is fixed, so the ordinary set cannot shrink.
 */
export function trim(
  samples: readonly StoredSample[],
  scores: readonly number[],
): { references: StoredSample[]; trimmed: Float32Array[] } {
  const limit = quantile(scores, 1 - TRIMMED_SHARE);
  const trimmed = samples
    .filter((_, index) => scores[index] > limit)
    .map(({ descriptor }) => descriptor);
  return { references: samples.filter((_, index) => scores[index] <= limit), trimmed };
}

export function scorerOf({ space, lof, lessons }: Scoring): (descriptor: Float32Array) => number {
  const scorer = new LofScorer(lof);
  return (descriptor) =>
    scorer.score(embed(space, descriptor)).score * factorFrom(lessons, descriptor);
}

export function fitScoring(
  foundation: Foundation,
  points: readonly Float32Array[],
  anchors: readonly Float32Array[],
): Scoring {
  // In a stream that is mostly points, the space would otherwise learn only to tell points from the rest.
  const telling = foundation.recipe.space?.reach
    ? points.filter((point) => isResolved(foundation, point))
    : points;
  const chosen = telling.length < MIN_FOLDED_SOURCES ? points : telling;
  const space = spaceFor(foundation, [...chosen.slice(0, MAX_SPACE_SOURCES), ...anchors]);
  const places = stack(points.map((point) => embed(space, point)));
  return { space, lof: fitLof(places, foundation.recipe.lof) };
}

function spaceFor(
  { recipe, filters, examples }: Foundation,
  ordinary: Float32Array[],
): Space | null {
  const data = {
    ordinary,
    decoys: rowsOf(examples.decoys),
    anomalies: Object.entries(examples.anomalies).map(([kind, all]) => ({
      kind,
      descriptors: rowsOf(all),
    })),
    filterCount: filters.length,
    areaColumn: filters.length + featureNames(recipe).indexOf(AREA_FEATURE),
  };
  return recipe.space && fitSpace(data, recipe.space);
}

function crossValidate(
  points: readonly Float32Array[],
  fitTo: (some: readonly Float32Array[]) => Scoring,
): number[] {
  const scorers = Array.from({ length: FOLDS }, (_, fold) =>
    scorerOf(fitTo(points.filter((_, index) => index % FOLDS !== fold))),
  );
  return points.map((point, index) => scorers[index % FOLDS](point));
}
