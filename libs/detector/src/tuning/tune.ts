import type { Raster, SkyImage } from '#imaging';
import { type TrainingImage, trainModel } from '../learning/train-model.js';
import type { Model } from '../model/model.js';
import { Random } from '../random.js';
import { RECIPES } from '../recipe.js';
import { isolateSource } from '../source/isolate-source.js';
import { Candidate, type Trial } from './candidate.js';
import { COSFIRE_GRID, LOF_GRID } from './grids.js';
import { mapSample, type Sample } from './lof-trials.js';
import { bestFilterCount, finalists, type RankedTrial, rankTrials } from './select.js';
import { syntheticAnomalies } from './synthetic-anomalies.js';

export interface TuningData {
  readonly train: ReadonlyMap<string, readonly TrainingImage[]>;
  /** Ordinary sources only: the anomalies are made from the training set. */
  readonly valid: readonly SkyImage[];
  /** For the report alone. It has no part in any choice. */
  readonly test?: Sample<SkyImage>;
}

export interface TuningOptions {
  readonly seed: number;
  readonly maxFiltersPerClass: number;
  readonly onProgress?: (stage: 'grid' | 'sweep', done: number, total: number) => void;
}

export interface Tuning {
  readonly model: Model;
  readonly syntheticCount: number;
  /** Every COSFIRE setting on the validation set, best first. */
  readonly grid: readonly RankedTrial[];
  /** The kept settings at each filter count, on the validation set. */
  readonly sweep: readonly Trial[];
  /** The kept settings at the chosen count, under their ten best LOF settings, on the test set. */
  readonly test: readonly Trial[];
}

const MIN_FILTERS_PER_CLASS = 5;

const cleanedOf = (image: SkyImage): Raster | undefined =>
  isolateSource(image, RECIPES.paper).cleaned;

/** The paper's model selection. */
export function tune(data: TuningData, options: TuningOptions): Tuning {
  const { seed, onProgress } = options;
  const classes = [...data.train.values()].map((images) =>
    images.flatMap(({ image }) => cleanedOf(image) ?? []),
  );
  const anomalous = syntheticAnomalies(classes, new Random(seed).fork());
  if (anomalous.length === 0) throw new Error('Too few training sources to make anomalies from');
  const valid = { normal: data.valid.map(cleanedOf), anomalous };
  const largestClass = Math.max(...classes.map((sources) => sources.length));
  const filtersPerClass = Math.min(options.maxFiltersPerClass, largestClass);

  const trials = COSFIRE_GRID.map((cosfire, index) => {
    const candidate = new Candidate(cosfire, classes, { filtersPerClass, seed });
    const trial = candidate.tryOn(valid, filtersPerClass, LOF_GRID);
    onProgress?.('grid', index + 1, COSFIRE_GRID.length);
    return trial;
  });
  const grid = rankTrials(trials);
  const kept = grid.filter((trial) => trial.kept).map((trial) => trial.candidate);

  const sweep = countsUpTo(filtersPerClass).map((count, index, counts) => {
    const step = kept.map((candidate) => candidate.tryOn(valid, count, LOF_GRID));
    onProgress?.('sweep', index + 1, counts.length);
    return step;
  });
  const winners = bestFilterCount(sweep);

  return {
    model: trainWinner(winners[0], data, seed),
    syntheticCount: anomalous.length,
    grid,
    sweep: sweep.flat(),
    test: data.test ? tryOnTest(winners, mapSample(data.test, cleanedOf)) : [],
  };
}

function countsUpTo(most: number): number[] {
  const fewest = Math.min(MIN_FILTERS_PER_CLASS, most);
  return Array.from({ length: most - fewest + 1 }, (_, step) => fewest + step);
}

const tryOnTest = (winners: readonly Trial[], test: Sample<Raster>): Trial[] =>
  winners.map((trial) => trial.candidate.tryOn(test, trial.filtersPerClass, finalists(trial)));

function trainWinner(winner: Trial, data: TuningData, seed: number): Model {
  const { candidate, filtersPerClass } = winner;
  const [{ neighbours, metric, contamination }] = finalists(winner);
  const { cosfire } = candidate;
  const lof = { ...RECIPES.paper.lof, neighbours, metric };
  const recipe = { ...RECIPES.paper, cosfire, filtersPerClass, lof, contamination };
  return trainModel(data.train, { recipe, seed, filters: candidate.filtersOf(filtersPerClass) });
}
