import { expect, it } from 'vitest';
import { Detector } from '../detector.js';
import { loadModel } from '../model/model-file.js';
import type { Model } from '../model/model.js';
import type { Label } from '../model/samples.js';
import { refreshModel } from '../refresh/refresh-model.js';
import { alertRateOf, Stream } from '../testing/stream.js';

const RATE = 0.02;
const shipped = await loadModel();
const stream = new Stream(new Detector(shipped));
const MIX = { compact: 500, fri: 600, frii: 800, bent: 40, 'x-shaped': 30, ring: 30 };
const samples = stream.take(MIX);
const later = {
  all: stream.take(MIX),
  ring: stream.take({ ring: 100 }),
  bent: stream.take({ bent: 100 }),
};

function refreshed(model: Model, shape?: string, label: Label = 'ordinary') {
  const labelled = samples
    .filter(({ id }) => id === shape)
    .slice(0, 15)
    .map((sample) => ({ ...sample, label }));
  return refreshModel(model, samples, { alertRate: RATE, seed: 1, maxReferences: 2000, labelled })
    .candidate!;
}

const untaught = refreshed(shipped);
const rateOf = (model: Model, of: keyof typeof later) => alertRateOf(model, later[of], RATE);

it.each([
  ['artefact', 'ring', (before: number, after: number) => after < before / 4],
  ['interesting', 'bent', (before: number, after: number) => after > 1.5 * before],
] as const)(
  'moves sources like those labelled %s, at the same alert rate',
  (label, shape, hasMoved) => {
    const taught = refreshed(shipped, shape, label);
    const [before, after] = [rateOf(untaught, shape), rateOf(taught, shape)];
    expect(hasMoved(before, after), `from ${before} to ${after}`).toBe(true);
    expect(rateOf(taught, 'all')).toBeGreaterThan(RATE / 2);
    expect(rateOf(taught, 'all')).toBeLessThan(RATE * 1.6);
  },
);

it('forgets a label at the first refresh after it is removed', () => {
  const again = refreshed(refreshed(shipped, 'ring', 'artefact'));
  expect(again.lessons).toBeUndefined();
  expect(again.calibration).toEqual(refreshed(untaught).calibration);
});
