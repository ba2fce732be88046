import { describe, expect, it } from 'vitest';
import { frame } from '#imaging';
import { simulateNoise, simulateSource, type Shape } from '#simulator';
import { Detector } from './detector.js';
import { loadModel } from './model/model-file.js';
import { columnSpreads, mean, quantile } from './statistics.js';
import { alertShare, edited, scored, simulate } from './testing/sources.js';

const model = await loadModel();
const detector = new Detector(model);
const shapes: Shape[] = ['compact', 'fri', 'frii', 'bent', 'x-shaped', 'ring'];
const varied = shapes.flatMap((shape) =>
  [1, 2, 3, 4].map((seed) => ({ shape, seed, peakSnr: 80 })),
);
const ring = simulateSource({ shape: 'ring', seed: 2, peakSnr: 100 });

describe('the shipped model', () => {
  it.each([
    ['point sources', 'compact', {}],
    ['bright point sources', 'compact', { peakSnr: 5000 }],
    ['point sources with a neighbour', 'compact', { neighbour: true }],
    ['jets', 'fri', {}],
    ['bright doubles', 'frii', { peakSnr: 5000 }],
    ['doubles with a neighbour', 'frii', { neighbour: true }],
    ['points among close neighbours', 'compact', { closeNeighbours: 3 }],
    ['doubles with sidelobes', 'double', { sidelobes: 0.03, peakSnr: 800 }],
    ['doubles in stripes', 'double', { stripeSigmas: 6, peakSnr: 100 }],
  ] as const)('leaves %s alone', (_, shape, options) => {
    expect(alertShare(detector, simulate(shape, 100, 1, options))).toBeLessThanOrEqual(0.02);
  });

  it.each(['bent', 'x-shaped', 'ring'] as const)('alerts on many %s sources', (shape) => {
    expect(alertShare(detector, simulate(shape, 50))).toBeGreaterThan(0.25);
  });

  it.each(['faint-circle', 'spiral', 'zigzag', 'three-armed'] as const)(
    'alerts on most %s sources, which it was never shown',
    (shape) => {
      expect(alertShare(detector, simulate(shape, 30))).toBeGreaterThan(0.5);
    },
  );

  it('names the kind of four in five odd sources that alert, and says why in a sentence', () => {
    const kinds = { bent: 'bent', 'x-shaped': 'X-shaped', ring: 'ring' } as const;
    const named = (['bent', 'x-shaped', 'ring'] as const).flatMap((shape) =>
      simulate(shape, 200)
        .map((image) => scored(detector, image))
        .filter(({ alert }) => alert)
        .map(({ explanation }) => Number(explanation?.resembles === kinds[shape])),
    );
    expect(mean(named)).toBeGreaterThanOrEqual(0.8);
    expect(scored(detector, ring).explanation?.sentence).toMatch(
      /^\d\.\d times wider than sources of its length, with /,
    );
    expect(
      scored(detector, simulateSource({ shape: 'compact', seed: 1 })).explanation,
    ).toMatchObject({ sentence: expect.stringMatching(/^Unresolved/), resembles: null });
  });

  it('keeps a chance group out of the top, where one reading alone would put some', () => {
    const groups = simulate('double', 150, 1, { closeNeighbours: 4 });
    const hasty = new Detector(
      { ...model, recipe: { ...model.recipe, rechecksTop: false } },
      { alertRate: 0.04 },
    );
    expect(alertShare(new Detector(model, { alertRate: 0.04 }), groups)).toBeLessThan(
      alertShare(hasty, groups),
    );
  });

  it('shows its source, and filters whose ridges fall on it', () => {
    const { mask, filters } = detector.illustrate(ring)!;
    const isLit = ([x, y]: readonly number[]) =>
      mask.pixels[Math.round(y) * mask.width + Math.round(x)];
    const ridges = filters.flatMap(({ spots }) => spots.filter(({ wants }) => wants === 'ridge'));
    expect(mask.pixels[ring.pixels.indexOf(Math.max(...ring.pixels))]).toBe(1);
    expect(mean(mask.pixels)).toBeLessThan(0.2);
    expect(mean(ridges.map(({ at }) => isLit(at)))).toBeGreaterThan(0.7);
  });

  it('never alerts on noise, even at a high alert rate', () => {
    const noise = Array.from({ length: 100 }, (_, seed) => simulateNoise({ seed }));
    const halfClipped = noise
      .slice(0, 20)
      .map((image) => edited(image, (value) => Math.max(value, 0)));
    expect(alertShare(new Detector(model, { alertRate: 0.5 }), [...noise, ...halfClipped])).toBe(0);
  });

  it('does not care about the units of brightness or the level of the background', () => {
    const rescaled = edited(ring, (value) => 1000 * value + 3);
    expect(scored(detector, rescaled).rarity).toBeCloseTo(scored(detector, ring).rarity, 3);
  });
});

describe('rarity', () => {
  const rarityOf = (options: Parameters<typeof simulateSource>[0]) =>
    scored(detector, simulateSource(options)).rarity;

  it('is the same for a mirrored or quarter-turned source', () => {
    for (const image of varied.map(simulateSource)) {
      const { rarity } = scored(detector, image);
      const mirror = edited(image, (_, x, y) => image.pixels[y * 150 + 149 - x]);
      const turn = edited(image, (_, x, y) => image.pixels[x * 150 + 149 - y]);
      expect(Math.abs(scored(detector, mirror).rarity - rarity)).toBeLessThan(0.01);
      expect(Math.abs(scored(detector, turn).rarity - rarity)).toBeLessThan(0.01);
    }
  });

  it('barely moves when a source is turned by any angle', () => {
    const changes = varied.map((source, i) => {
      const at = (angleDegrees: number) => rarityOf({ ...source, angleDegrees, noise: false });
      return Math.abs(at(0) - at(7 + 13 * i));
    });
    expect(quantile(changes, 0.5)).toBeLessThan(0.01);
    expect(quantile(changes, 0.95)).toBeLessThan(0.08);
  });

  it('barely moves when a source is shifted by 3 pixels', () => {
    const changes = varied.map(simulateSource).map((image) => {
      const moved = edited(image, (_, x, y) => (x < 3 ? NaN : image.pixels[y * 150 + x - 3]));
      return Math.abs(scored(detector, moved).rarity - scored(detector, image).rarity);
    });
    expect(quantile(changes, 0.95)).toBeLessThan(0.02);
  });

  // At 2.4″ the beam is undersampled, and resampling cannot bring back what was lost.
  it.each([
    [1, 0.02],
    [2.4, 0.05],
  ])('is nearly the same at %s″ pixels as at 1.8″', (pixelArcsec, tolerance) => {
    const changes = varied.map((source) =>
      Math.abs(rarityOf({ ...source, pixelArcsec }) - rarityOf(source)),
    );
    expect(mean(changes)).toBeLessThan(tolerance);
  });

  it('passes 1 − the alert rate at the threshold', () => {
    for (const alertRate of [0.2, 0.01, 1e-3]) {
      const { threshold } = new Detector(model, { alertRate });
      expect(detector.rarity(threshold)).toBeCloseTo(1 - alertRate, 8);
    }
  });
});

describe('an assessment', () => {
  it('names the nearest references and the entries that depart most from theirs', () => {
    const { neighbours, departures, descriptor } = scored(detector, ring);
    const distances = neighbours.map(({ distance }) => distance);
    expect(distances).toEqual(distances.toSorted((a, b) => a - b));
    const rows = neighbours.map(({ id }) => model.references.findIndex((one) => one.id === id));
    const { columns, values } = model.descriptors;

    const spreads = columnSpreads(model.descriptors);
    const distanceIn = (index: number) =>
      Math.abs(descriptor[index] - mean(rows.map((row) => values[row * columns + index]))) /
      spreads[index];
    const furthest = [...descriptor.keys()].sort((a, b) => distanceIn(b) - distanceIn(a));
    expect(departures.map(({ index }) => index)).toEqual(furthest.slice(0, 5));

    for (const { index, name, value, expected } of departures) {
      expect(name).toMatch(index < model.filters.length ? `filter ${index} (` : /^(?!filter)\w/);
      expect(value).toBe(descriptor[index]);
      expect(expected).toBeCloseTo(mean(rows.map((row) => values[row * columns + index])), 6);
    }
  });

  it('says how the image was resampled, and gives the scale of the cleaned source', () => {
    const fine = scored(detector, simulateSource({ shape: 'frii', seed: 1, pixelArcsec: 1 }));
    expect(fine.resampling).toBe('by beam: 5.4 to 3 pixels per beam');
    expect(fine.pixelArcsec).toBeCloseTo(1.8);
  });

  it('scores odd sizes as it does whole cutouts', () => {
    for (const sizePx of [77, 151, 301]) {
      const { rarity, flags } = scored(detector, { ...ring, ...frame(ring, sizePx) });
      expect(flags).toEqual([]);
      expect(rarity).toBeCloseTo(scored(detector, ring).rarity, 2);
    }
  });

  it('keeps the score of a flagged source, but does not alert', () => {
    const cut = scored(
      detector,
      edited(ring, (value, x) => (x > 80 ? NaN : value)),
    );
    expect(cut).toMatchObject({ flags: ['edge'], alert: false });
    expect(new Detector(model, { alertRate: 0.2 }).judge(cut.descriptor).alert).toBe(true);
    expect(scored(detector, ring).alert).toBe(true);
  });

  it.each([0, NaN, Infinity, 7])('is empty for an image that is all %s', (value) => {
    expect(detector.assess(edited(ring, () => value)).status).toBe('empty');
  });

  it.each([
    ['stripes', (_: number, x: number) => Number(x % 40 < 2)],
    ['a thin line', (_: number, x: number, y: number) => Number(y === 75 && x > 60 && x < 90)],
    [
      'a flat square',
      (_: number, x: number, y: number) => Number(Math.abs(x - 75) < 9 && Math.abs(y - 75) < 9),
    ],
    ['half of the frame', (_: number, x: number, y: number) => Number(x + y < 150)],
    ['huge values', (value: number) => value * 1e38],
  ])('is finite for %s', (_, paint) => {
    const { score, rarity, descriptor } = scored(detector, edited(ring, paint));
    expect([score, rarity, ...descriptor].every(Number.isFinite)).toBe(true);
  });
});

it('refuses an alert rate that is no share, and a descriptor of another bank', () => {
  for (const alertRate of [0, 1.5, NaN]) {
    expect(() => new Detector(model, { alertRate })).toThrow(/alert rate/);
  }
  expect(() => detector.judge(new Float32Array(180))).toThrow(/entries, not 180/);
});
