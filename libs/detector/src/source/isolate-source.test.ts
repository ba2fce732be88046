import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crop, frame, type SkyImage } from '#imaging';
import { simulateNoise, simulateSource } from '#simulator';
import { Canvas } from '../examples/canvas.js';
import { RECIPES } from '../recipe.js';
import { edited } from '../testing/sources.js';
import { ellipseOf } from './emission.js';
import { mapped } from './grid.js';
import { isolateSource } from './isolate-source.js';

const SIGMA = 1.6e-4;
const MIDDLE = 74.5;
const noise = simulateNoise({ seed: 1 });
const SURVEY_SAMPLING = { pixelsPerBeam: 3, pixelArcsec: 1.8 };

/** Gaussians in noise, placed from the middle. */
function sky(...spots: { dx: number; dy?: number; sigmaPx?: number; snr?: number }[]) {
  const canvas = new Canvas(150);
  for (const { dx, dy = 0, sigmaPx = 1.274, snr = 50 } of spots) {
    canvas.spot({ x: MIDDLE + dx, y: MIDDLE + dy }, sigmaPx, snr * SIGMA);
  }
  return edited(noise, (value, x, y) => value + canvas.pixels[y * 150 + x]);
}

const isolate = (image: SkyImage) => isolateSource(image, RECIPES.multiscale);

function found(image: SkyImage) {
  const source = isolate(image);
  if (!source.cleaned) throw new Error(source.reason);
  return { ...source, ...source.measures, ellipse: ellipseOf(source.cleaned) };
}

const middleOf = (image: SkyImage, sidePx: number) => {
  const left = (image.width - sidePx) / 2;
  return { ...image, ...crop(image, { left, top: left, width: sidePx, height: sidePx }) };
};

describe('the noise', () => {
  const blob = sky({ dx: 0, sigmaPx: 7, snr: 25 });

  it.each([
    ['with plenty of sky', blob, 0.15],
    ['on a pedestal', edited(blob, (value) => value + 40 * SIGMA), 0.15],
    ['clipped at zero', edited(blob, (value) => Math.max(value, 0)), 0.4],
    ['beside a very bright source', sky({ dx: 0 }, { dx: 30, sigmaPx: 8, snr: 1e4 }), 0.15],
    ['in a frame that the source fills', middleOf(blob, 30), 1],
  ])('is right %s', (_, image, logTolerance) => {
    expect(Math.abs(Math.log(found(image).noise! / SIGMA))).toBeLessThan(logTolerance);
  });

  it('is the one that the sender gives', () => {
    expect(found({ ...blob, noise: 2 * SIGMA }).noise).toBe(2 * SIGMA);
    expect(isolate({ ...blob, noise: 30 * SIGMA }).cleaned).toBeUndefined();
  });

  it('leaves a tight, clipped and saturated picture its source', () => {
    const picture = edited(sky({ dx: -3 }, { dx: 3 }), (value) =>
      Math.min(Math.max(value, 0), 20 * SIGMA),
    );
    expect(found(middleOf(picture, 14)).ellipse.majorPx).toBeGreaterThan(2.5);
  });

  it('is no source by itself', () => {
    const empty = Array.from({ length: 100 }, (_, seed) =>
      isolate(simulateNoise({ seed: 900 + seed })),
    ).filter(({ cleaned }) => !cleaned);
    expect(empty.length).toBeGreaterThanOrEqual(98);
  });
});

describe('the source', () => {
  const galaxy = sky({ dx: 44, sigmaPx: 2.5 }, { dx: 56, sigmaPx: 2.5 });

  it('is the one at the position, or there is none and a reason', () => {
    expect(isolate(galaxy)).toMatchObject({
      reason: 'no source stands above the noise at the position',
    });
    expect(isolate({ ...galaxy, target: [-1e9, -1e9] })).toMatchObject({
      reason: 'the position lies outside the image',
    });
    const { ellipse, toImage } = found({ ...galaxy, target: [MIDDLE + 50, MIDDLE] });
    expect(mapped(toImage, [ellipse.x, ellipse.y])[0]).toBeCloseTo(MIDDLE + 50, 0);
  });

  it('has both lobes of a wide double, and no neighbour off its axis', () => {
    const lobes = [
      { dx: -30, sigmaPx: 3 },
      { dx: 33, sigmaPx: 3 },
    ];
    const { ellipse } = found(sky(...lobes, { dx: 5, dy: 22, snr: 300 }));
    expect(ellipse.majorPx).toBeCloseTo(31.5, -0.5);
    expect(ellipse.minorPx).toBeLessThan(3.5);
  });

  it('has both points of a double, when the position is near the brighter', () => {
    expect(
      found(sky({ dx: -6, snr: 200 }, { dx: 8, snr: 100 })).fluxJy! / (300 * SIGMA),
    ).toBeCloseTo(1, 1);
  });

  describe('that is a point', () => {
    const point = { dx: 0, snr: 30 };
    const crowd = [-60, -30, 30, 60].map((dx) => ({ dx, dy: -55 }));
    const bar = (dx: number, dy: number) =>
      [-2, -1, 0, 1, 2].map((step) => ({ dx: step * dx, dy: 18 + step * dy, snr: 60 }));

    it('leaves out a galaxy that lies side-on beside it in a crowd, and is no duplicate of it', () => {
      const source = found({
        ...sky(point, ...bar(3, 0), ...crowd),
        earlierTargets: [[MIDDLE, MIDDLE + 18]],
      });
      expect(source.fluxJy! / (30 * SIGMA)).toBeCloseTo(1, 0.5);
      expect(source.flags).toEqual([]);
    });

    it('takes that galaxy in where the sky is empty, except in the wary reading', () => {
      const source = found(sky(point, ...bar(3, 0)));
      expect(source.fluxJy! / (330 * SIGMA)).toBeCloseTo(1, 1);
      expect(ellipseOf(source.otherReadings().at(-1)!.cleaned).majorPx).toBeLessThan(1.5);
    });

    it('has a tail that points back at it', () => {
      expect(found(sky(point, ...bar(0, 3), ...crowd)).fluxJy! / (330 * SIGMA)).toBeCloseTo(1, 1);
    });

    it('has a diffuse lobe, whichever way that lies', () => {
      const lobe = [-4, 4].map((dx) => ({ dx, dy: 22, sigmaPx: 3.5, snr: 15 }));
      expect(found(sky(point, ...lobe, ...crowd)).ellipse.majorPx).toBeGreaterThan(5);
    });

    it('is no duplicate of a neighbour that the second cut leaves out', () => {
      const field = sky({ dx: 0, snr: 200 }, { dx: 11, snr: 400 }, { dx: 0, dy: 10, snr: -25 });
      const source = found({ ...field, earlierTargets: [[MIDDLE + 11, MIDDLE]] });
      expect(source.fluxJy! / (200 * SIGMA)).toBeCloseTo(1, 0.5);
      expect(source.flags).toEqual([]);
    });
  });

  it.each([
    ['sidelobes', { sidelobes: 0.03, peakSnr: 1000 }],
    ['a stripe', { stripeSigmas: 8, peakSnr: 150 }],
  ])('is left a point among %s', (_, fault) => {
    for (const seed of [1, 2, 3, 4, 5, 6]) {
      expect(
        found(simulateSource({ shape: 'compact', seed, ...fault })).ellipse.majorPx,
      ).toBeLessThan(2.2);
    }
  });

  it('is found whole when it is faint and wide, or larger than the grid', () => {
    const circle = found(simulateSource({ shape: 'faint-circle', seed: 1 }));
    expect(circle.flags).toEqual([]);
    expect(circle.sizeArcsec).toBeGreaterThan(64);
    const size = (magnification: number) =>
      found(
        simulateSource({
          shape: 'x-shaped',
          seed: 1,
          peakSnr: 200,
          magnification,
          sizePx: 110 * magnification,
        }),
      ).sizeArcsec!;
    expect(size(10) / size(2)).toBeCloseTo(5, -0.2);
  });

  it('is a duplicate only if an earlier row lies on the same galaxy', () => {
    const field = sky({ dx: -4, sigmaPx: 2.5 }, { dx: 4, sigmaPx: 2.5 }, { dx: 0, dy: 40 });
    expect(found({ ...field, earlierTargets: [[MIDDLE + 4, MIDDLE]] }).flags).toEqual([
      'duplicate',
    ]);
    expect(found({ ...field, earlierTargets: [[MIDDLE, MIDDLE + 40]] }).flags).toEqual([]);
  });

  it('is flagged at the edge of a field, and not in a frame cut tight or padded', () => {
    const blob = sky({ dx: 0, sigmaPx: 5 });
    expect(found({ ...edited(blob, (value, x) => (x > 76 ? NaN : value)) }).flags).toEqual([
      'edge',
    ]);
    const tight = middleOf(blob, 16);
    expect(found(tight).flags).toEqual([]);
    expect(found({ ...tight, ...frame(tight, 60) }).cleaned).toEqual(found(tight).cleaned);
  });

  it('is a point in an elliptical beam that the header gives', () => {
    const long = edited(
      noise,
      (value, x, y) =>
        value +
        200 * SIGMA * Math.exp(-(((x - MIDDLE) / 1.8) ** 2 + ((y - MIDDLE) / 0.9) ** 2) / 2),
    );
    const { majorPx, minorPx } = found({
      ...long,
      beamShape: { axisRatio: 2, angleRadians: 0 },
    }).ellipse;
    expect(majorPx / minorPx).toBeLessThan(1.2);
  });

  it('is not enlarged on its pixel size alone', () => {
    const source = found({ ...sky({ dx: 0 }), pixelArcsec: 15, beamArcsec: undefined });
    expect(source).toMatchObject({ resampling: null, beamFrom: 'estimated' });
    expect(source.beamArcsec! / 45).toBeCloseTo(1, 0.5);
  });
});

describe('ripples', () => {
  const waves = fc.record({
    periodPx: fc.double({ min: 5, max: 12, noNaN: true }),
    angle: fc.double({ min: 0, max: Math.PI, noNaN: true }),
  });
  const rippled = (image: SkyImage, sigmas: number, periodPx: number, angle: number) => ({
    ...edited(image, (value, x, y) => {
      const acrossPx = x * Math.cos(angle) + y * Math.sin(angle);
      return value + sigmas * SIGMA * Math.cos((2 * Math.PI * acrossPx) / periodPx);
    }),
    noise: SIGMA,
  });

  it('are flagged when they are all that there is, clipped or not', () => {
    const property = fc.property(waves, ({ periodPx, angle }) => {
      const image = rippled(noise, 8, periodPx, angle);
      expect(found(image).flags).toEqual(['ripples']);
      expect(found(edited(image, (value) => Math.max(value, 0))).flags).toEqual(['ripples']);
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('do not silence a galaxy that outshines them, even one with ribs', () => {
    const galaxies = fc.record({
      shape: fc.constantFrom('ribbed', 'x-shaped', 'ring'),
      seed: fc.nat(999),
    });
    const property = fc.property(galaxies, waves, (galaxy, { periodPx, angle }) => {
      const image = rippled(simulateSource({ ...galaxy, peakSnr: 60 }), 2, periodPx, angle);
      expect(found(image).flags).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('are not the two lobes of a double in a tight frame', () => {
    expect(found(middleOf(sky({ dx: -6 }, { dx: 6 }), 20)).flags).toEqual([]);
  });
});

it('gives no flux for an image with no unit', () => {
  expect(found({ ...sky({ dx: 0 }), unitJyPerBeam: undefined })).toMatchObject({
    fluxJy: null,
    peakJyPerBeam: null,
  });
});

it('measures flux, peak, size and signal to noise at any pixel size', () => {
  const cases = fc.record({
    seed: fc.nat(999),
    pixelArcsec: fc.double({ min: 0.8, max: 2, noNaN: true }),
  });
  const property = fc.property(cases, (options) => {
    const source = { ...options, shape: 'frii', peakSnr: 300 } as const;
    const { pixels } = simulateSource({ ...source, noise: false });
    const trueJy =
      pixels.reduce((sum, value) => sum + value) / (1.133 * (5.4 / options.pixelArcsec) ** 2);
    const { fluxJy, peakJyPerBeam, snr, sizeArcsec } = found(simulateSource(source));
    expect(fluxJy! / trueJy).toBeCloseTo(1, 0.7);
    expect(peakJyPerBeam! / (300 * SIGMA)).toBeCloseTo(1, 0.5);
    expect(snr! / 300).toBeCloseTo(1, 0.4);
    expect(sizeArcsec).toBeGreaterThan(2 * 5.4);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

describe('with a recipe of 0.1.0', () => {
  const flagsOf = (image: SkyImage) => isolateSource(image, RECIPES.survey, SURVEY_SAMPLING).flags;

  it('flags a source that lies away from the position, and an image enlarged with no beam', () => {
    expect(flagsOf(sky({ dx: 0 }))).toEqual([]);
    expect(flagsOf(sky({ dx: 50, sigmaPx: 3 }))).toEqual(['off-position']);
    expect(
      flagsOf({ ...sky({ dx: 0 }), pixelArcsec: 15, beamArcsec: 45, beamFrom: 'comment' }),
    ).toContain('no-beam');
  });
});
