import { describe, expect, it } from 'vitest';
import { type Shape, simulateSource } from '#simulator';
import { Detector } from '../detector.js';
import { measure } from '../evaluation/measure.js';
import { modelMethod } from '../evaluation/methods.js';
import { mean } from '../statistics.js';
import type { Trial } from './candidate.js';
import { tune } from './tune.js';

const sources = (shape: Shape, count: number, firstSeed: number) =>
  Array.from({ length: count }, (_, i) => simulateSource({ shape, seed: firstSeed + i }));
const training = (shape: Shape) => sources(shape, 12, 0).map((image, i) => ({ id: `${i}`, image }));
const meanGMean = (trials: Trial[]) => mean(trials.flatMap(({ lof }) => lof.map((l) => l.gMean)));

describe('tune', () => {
  const train = new Map([
    ['FRI', training('fri')],
    ['FRII', training('frii')],
  ]);
  const valid = [...sources('fri', 6, 100), ...sources('frii', 6, 100)];
  const test = { normal: sources('frii', 12, 200), anomalous: sources('ring', 8, 200) };
  const tuning = tune({ train, valid, test }, { seed: 1, maxFiltersPerClass: 9 });
  const { grid, sweep, model } = tuning;

  it('tries 32 different COSFIRE settings under 27 LOF settings, best first', () => {
    expect(new Set(grid.map(({ candidate }) => JSON.stringify(candidate.cosfire))).size).toBe(32);
    expect(grid.map(({ lof }) => lof.length)).toEqual(Array(32).fill(27));
    const means = grid.map((trial) => meanGMean([trial]));
    expect(means).toEqual(means.toSorted((a, b) => b - a));
  });

  it('sweeps the settings that the t-test keeps, and takes the best filter count', () => {
    const kept = grid.filter(({ p }) => p >= 0.05).map(({ candidate }) => candidate);
    expect(kept.length).toBeLessThan(32);
    const counts = [5, 6, 7, 8, 9];
    const steps = counts.map((n) => sweep.filter(({ filtersPerClass }) => filtersPerClass === n));
    for (const step of steps) expect(step.map(({ candidate }) => candidate)).toEqual(kept);

    const means = steps.map(meanGMean);
    expect(model.recipe.filtersPerClass).toBe(counts[means.indexOf(Math.max(...means))]);
    expect(tuning.test.map(({ lof }) => lof.length)).toEqual(kept.map(() => 10));
  });

  it('reports from shared descriptors what the finished model scores', () => {
    const method = modelMethod(new Detector(model));
    const [normal, anomalous] = [test.normal, test.anomalous].map((images) =>
      images.map((image) => method.score(image)),
    );
    const { auc, gMean } = measure({ normal, anomalous }, method.threshold);
    const { neighbours, metric } = model.recipe.lof;
    const { contamination } = model.recipe;
    expect(tuning.test[0].lof).toContainEqual(
      expect.objectContaining({ neighbours, metric, contamination, auc, gMean }),
    );
  });
});
