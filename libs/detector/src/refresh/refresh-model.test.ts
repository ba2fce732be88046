import { describe, expect, it } from 'vitest';
import type { ShapeMix } from '#simulator';
import { Detector } from '../detector.js';
import { trainModel } from '../learning/train-model.js';
import { loadModel } from '../model/model-file.js';
import type { Model } from '../model/model.js';
import type { StoredSample } from '../model/samples.js';
import { Random } from '../random.js';
import { RECIPES } from '../recipe.js';
import { trainingSet } from '../testing/sources.js';
import { alertRateOf, aucOf, scoresOf, Stream } from '../testing/stream.js';
import { faultOf } from './checks.js';
import { refreshModel, samplesForRefresh } from './refresh-model.js';

const ALERT_RATE = 0.01;
const STEADY = { compact: 1100, fri: 380, frii: 500, 'x-shaped': 7, ring: 3 };
const MOSTLY_POINTS = { compact: 1800, fri: 85, frii: 110, 'x-shaped': 4, ring: 1 };

const smallPaper = { ...RECIPES.paper, filtersPerClass: 20 };
const setUp = (model: Model) => ({ model, stream: new Stream(new Detector(model)) });
const shipped = setUp(await loadModel());
const paper = setUp(trainModel(trainingSet(100), { recipe: smallPaper, seed: 1 }));

const times = (mix: ShapeMix, factor: number) =>
  Object.fromEntries(
    Object.entries(mix).map(([shape, count]) => [shape, Math.round(count * factor)]),
  );

const refresh = (model: Model, samples: StoredSample[], seed = 1, maxReferences = 10_000) =>
  refreshModel(model, samples, { alertRate: ALERT_RATE, seed, maxReferences });

function refreshed(...args: Parameters<typeof refresh>) {
  const { accepted, reason, candidate } = refresh(...args);
  expect(accepted, reason).toBe(true);
  return candidate!;
}

function expectAlertRateNearSetting(model: Model, samples: StoredSample[]) {
  const rate = alertRateOf(model, samples, ALERT_RATE);
  expect(rate).toBeGreaterThanOrEqual(ALERT_RATE / 2);
  expect(rate).toBeLessThanOrEqual(ALERT_RATE * 2);
}

it.each([
  ['a steady stream', STEADY],
  ['a stream of 90% point sources', MOSTLY_POINTS],
])(
  'twenty refreshes on %s keep the alert rate and the AUC',
  (_, mix) => {
    const { stream } = shipped;
    const later = stream.take(times(mix, 2));
    // Against extended galaxies only, as point sources would make any model look good.
    const [normal, anomalous] = [
      stream.take({ fri: 150, frii: 150 }),
      stream.take({ 'x-shaped': 70, ring: 30 }),
    ];
    const firstAuc = aucOf(shipped.model, normal, anomalous);
    let { model } = shipped;
    for (let round = 1; round <= 20; round++) {
      model = refreshed(model, stream.take(times(mix, 1.5)), round);
      expectAlertRateNearSetting(model, later);
      expect(aucOf(model, normal, anomalous)).toBeGreaterThan(firstAuc - 0.03);
    }
  },
  400_000,
);

describe.each([
  { name: 'shipped', ...shipped },
  { name: 'paper', ...paper },
])('a refresh of a $name model', ({ model, stream }) => {
  it('keeps the bank, names its parent, and is the same for the same seed', () => {
    const samples = stream.take(times(STEADY, 0.15));
    const candidate = refreshed(model, samples);
    expect(candidate).toMatchObject({ bankId: model.bankId, parentId: model.id });
    expect(candidate.id).not.toBe(model.id);
    expect(refreshed(model, samples).id).toBe(candidate.id);
  });

  it('holds the alert rate with 90% point sources', () => {
    const candidate = refreshed(model, stream.take(MOSTLY_POINTS));
    expectAlertRateNearSetting(candidate, stream.take(times(MOSTLY_POINTS, 2)));
  });

  it('follows a real shift in the population', () => {
    const shifted = { fri: 600, frii: 800, bent: 600 };
    const before = refreshed(model, stream.take({ fri: 600, frii: 800 }));
    const later = stream.take(times(shifted, 2));
    expect(alertRateOf(before, later, ALERT_RATE)).toBeGreaterThan(5 * ALERT_RATE);
    const after = refreshed(refreshed(before, stream.take(shifted)), stream.take(shifted));
    expectAlertRateNearSetting(after, later);
    expect(after.references.filter(({ id }) => id === 'bent').length).toBeGreaterThan(400);
  });

  it('counts an image under 50 ids once', () => {
    const [samples, [ring]] = [stream.take(times(STEADY, 0.3)), stream.take({ ring: 1 })];
    const copies = Array.from({ length: 49 }, (_, i) => ({ ...ring, id: `copy-${i}` }));
    expect(refreshed(model, [...samples, ring, ...copies]).id).toBe(
      refreshed(model, [...samples, ring]).id,
    );
  });

  it('is not thrown by a block of nearly tied descriptors', () => {
    const random = new Random(1);
    const [{ descriptor }] = stream.take({ frii: 1 });
    const beside = (spread: number) => ({
      id: 'tied',
      ra: null,
      dec: null,
      descriptor: descriptor.map((value) => random.normal(value, spread)),
    });
    const block = Array.from({ length: 300 }, () => beside(2e-5));
    const candidate = refreshed(model, [...stream.take(STEADY), ...block]);
    const later = stream.take(times(STEADY, 2));
    expect(scoresOf(candidate, [...later, ...block]).every(Number.isFinite)).toBe(true);
    expectAlertRateNearSetting(candidate, later);
    expect(alertRateOf(candidate, [beside(1e-3)], ALERT_RATE)).toBe(0);
  });

  it('holds back a candidate that has seen nothing but point sources', () => {
    const outcome = refresh(
      refreshed(model, stream.take(times(STEADY, 0.3))),
      stream.take({ compact: 600 }),
    );
    expect(outcome).toMatchObject({
      accepted: false,
      reason: expect.stringMatching(/too much alike/),
    });
    expect(outcome.checks.forgottenShare).toBeGreaterThan(0.8);
  });

  it('makes no candidate from too few sound and distinct sources', () => {
    const samples = stream.take({ frii: 150 });
    const broken = samples.map((one) => ({ ...one, descriptor: one.descriptor.with(3, NaN) }));
    const foreign = samples.map((one) => ({ ...one, descriptor: one.descriptor.subarray(1) }));
    expect(refresh(model, [...samples, ...samples, ...broken, ...foreign])).toEqual({
      accepted: false,
      reason: '150 distinct sources among 600 samples, and a refresh needs 200',
      checks: { samples: 600, distinctSources: 150 },
    });
  });
});

it('keeps anomalies out of the references, and learns the space anew', () => {
  const candidate = refreshed(shipped.model, shipped.stream.take({ ...STEADY, ring: 40 }));
  expect(candidate.references.filter(({ id }) => id === 'ring').length).toBeLessThan(4);
  expect(candidate.space?.whitening).not.toEqual(shipped.model.space?.whitening);
  expect(candidate.space?.discriminants).not.toEqual(shipped.model.space?.discriminants);
});

it('fills the references from the number of samples that it asks for', () => {
  const samples = shipped.stream.take({ fri: samplesForRefresh(500) });
  expect(refreshed(shipped.model, samples, 1, 500).references).toHaveLength(500);
});

describe('the checks', () => {
  const sound = {
    heldOutSources: 1000,
    alertRate: 0.012,
    currentAlertRate: 0.01,
    exampleAuc: 0.95,
    currentExampleAuc: 0.96,
    forgottenShare: 0.1,
  };

  it.each([
    [{ alertRate: 0.05 }, 0.01, /alerts on 5% of held-out sources, and the setting is 1%/],
    [{ alertRate: 0 }, 0.05, /alerts on 0% of held-out sources/],
    [{ exampleAuc: 0.5 }, 0.01, /lost sight of anomalies.* 0.50, down from 0.96/],
  ])('fail %j', (figures, wantedRate, reason) => {
    expect(faultOf({ ...sound, ...figures }, wantedRate)).toMatch(reason);
  });

  it.each([
    ['what chance explains', { heldOutSources: 40, alertRate: 0.075 }],
    [
      'forgetting a survey that has wholly changed',
      { forgottenShare: 0.95, currentAlertRate: 0.9 },
    ],
  ])('allow %s', (_, figures) => {
    expect(faultOf({ ...sound, ...figures }, 0.01)).toBeUndefined();
  });
});
