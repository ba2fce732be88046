import { describe, expect, it } from 'vitest';
import { simulateNoise } from '#simulator';
import { imagesOf, readClasses, trainShipped } from '../../../../scripts/labelled-images.js';
import { describeWith, realData } from '../../../../test/support/needs.js';
import { Detector } from '../detector.js';
import { modelMethod } from '../evaluation/methods.js';
import { rocAuc } from '../evaluation/metrics.js';
import { loadModel } from '../model/model-file.js';
import { RECIPES } from '../recipe.js';
import { mean } from '../statistics.js';
import { alertShare, scored, simulate, trainingSet } from '../testing/sources.js';
import { trainModel, type TrainingImage } from './train-model.js';

const oneClass = (images: TrainingImage['image'][]) =>
  new Map([['all', images.map((image, i) => ({ id: `${i}`, image }))]]);

describe.each(['paper', 'survey', 'multiscale'] as const)('the %s recipe', (recipe) => {
  const classes = trainingSet(5);

  it('gives one model for one seed, and reports its progress to the end', () => {
    const shares: number[] = [];
    const model = trainModel(classes, {
      recipe,
      seed: 1,
      onProgress: (done, total) => shares.push(done / total),
    });
    expect(shares.at(-1)).toBe(1);
    expect(trainModel(classes, { recipe, seed: 1 }).id).toBe(model.id);
    expect(trainModel(classes, { recipe, seed: 2 }).id).not.toBe(model.id);
  });

  it('trains on as few as two sources', () => {
    const detector = new Detector(trainModel(trainingSet(1), { recipe, seed: 1 }));
    const { score, rarity } = scored(detector, simulate('ring', 1)[0]);
    expect([score, rarity, detector.threshold].every(Number.isFinite)).toBe(true);
  });

  it('says why it cannot train on noise, or on copies of one image', () => {
    const [source] = simulate('frii', 1);
    const train = (images: TrainingImage['image'][]) => () =>
      trainModel(oneClass(images), { recipe, seed: 1 });
    const flat = { ...simulateNoise({ seed: 1 }), pixels: new Float32Array(150 ** 2) };
    expect(train([flat, flat])).toThrow(/at least 2 sources, and found 0 in 2 images/);
    expect(train([source, source, source])).toThrow(/found 1 in 3 images, as copies count once/);
  });
});

it('uses the filters that it is given', () => {
  const first = trainModel(trainingSet(4), { recipe: 'paper', seed: 1 });
  const second = trainModel(trainingSet(6), { recipe: 'paper', seed: 2, filters: first.filters });
  expect(second.bankId).toBe(first.bankId);
  expect(second.references).toHaveLength(12);
});

it('resamples the training images, and records the scale', () => {
  const model = trainModel(trainingSet(3, { pixelArcsec: 1.5, beamArcsec: 6 }), {
    recipe: 'survey',
    seed: 1,
  });
  expect(model.sampling).toEqual({ pixelsPerBeam: 3, pixelArcsec: 2 });
});

it('calibrates rarity for sources that it has not seen', () => {
  const recipe = { ...RECIPES.survey, examplesPerKind: 40, filtersPerClass: 6 };
  const detector = new Detector(trainModel(trainingSet(125), { recipe, seed: 1 }), {
    alertRate: 0.1,
  });
  const unseen = [...simulate('fri', 150, 1000), ...simulate('frii', 150, 1000)];
  const assessments = unseen.map((image) => scored(detector, image));
  expect(Math.abs(mean(assessments.map(({ rarity }) => rarity)) - 0.5)).toBeLessThan(0.07);
  expect(Math.abs(mean(assessments.map(({ alert }) => Number(alert))) - 0.1)).toBeLessThan(0.05);
});

describeWith(['data'], 'on FIRST', () => {
  const read = (set: string, split: string) => readClasses(realData('data', set, split));
  const auc = (
    detector: Detector,
    normal: TrainingImage['image'][],
    anomalous: TrainingImage['image'][],
  ) => {
    const method = modelMethod(detector);
    const [low, high] = [normal, anomalous].map((all) => all.map((image) => method.score(image)));
    return rocAuc({ normal: low, anomalous: high });
  };

  it('the shipped model is what its script trains today', async () => {
    const shipped = await loadModel();
    const retrained = await trainShipped(realData('data'), 1);
    expect(retrained.recipe).toEqual(shipped.recipe);
    // Not the ids: the last bit of a logarithm differs between versions of Node.
    const [before, after] = [shipped, retrained].map((model) => new Detector(model));
    for (const image of simulate('x-shaped', 10)) {
      expect(scored(after, image).rarity).toBeCloseTo(scored(before, image).rarity, 2);
    }
  }, 300_000);

  it('the shipped model ranks bent galaxies high, and leaves compact ones alone', async () => {
    const detector = new Detector(await loadModel());
    const [fits, png] = [await read('first-fits', 'valid'), await read('first-png', 'valid')];
    expect(auc(detector, imagesOf(fits, 'FRI', 'FRII'), imagesOf(fits, 'Bent'))).toBeGreaterThan(
      0.8,
    );
    expect(alertShare(detector, imagesOf(png, 'Compact'))).toBe(0);
  });
});
