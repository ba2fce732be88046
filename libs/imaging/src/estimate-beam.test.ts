import { expect, it } from 'vitest';
import { Random } from '#detector';
import { simulateNoise, simulateSource } from '#simulator';
import { estimateBeamPx, type Raster } from './index.js';

const SIDE = 100;

/** A Gaussian of peak 1 in white noise, passed through `shade`. */
function blob(widthPx: number, noise: number, shade = (value: number) => value): Raster {
  const random = new Random(1);
  const pixels = new Float32Array(SIDE * SIDE).map((_, i) => {
    const squared = ((i % SIDE) - 50.3) ** 2 + (Math.floor(i / SIDE) - 49.8) ** 2;
    return shade(16 ** (-squared / widthPx ** 2) + noise * random.normal());
  });
  return { width: SIDE, height: SIDE, pixels };
}

const errorOf = (raster: Raster, beamPx: number) =>
  Math.abs((estimateBeamPx(raster) ?? NaN) / beamPx - 1);

it.each([3, 7])('finds a beam of %i pixels from the noise, whatever the source', (beamPx) => {
  const sampling = { pixelArcsec: 5.4 / beamPx, sizePx: 150 };
  expect(errorOf(simulateNoise({ seed: 1, ...sampling }), beamPx)).toBeLessThan(0.2);
  for (const shape of ['compact', 'frii', 'ring'] as const) {
    expect(errorOf(simulateSource({ shape, seed: 2, ...sampling }), beamPx)).toBeLessThan(0.2);
  }
});

it.each([
  ['in white noise', blob(5, 0.02)],
  ['whose noise is clipped', blob(5, 0.01, (value) => (value < 0.04 ? 0 : value))],
  ['whose top is cut off', blob(5, 0, (value) => (value < 0.01 ? 0 : Math.min(value, 0.5)))],
])('finds it from a point source %s', (_, raster) => {
  expect(errorOf(raster, 5)).toBeLessThan(0.12);
});

it.each([
  ['white noise', blob(0.01, 1)],
  ['a hot pixel', blob(0.8, 0.01)],
  ['one wide source and no grain', blob(25, 0.005)],
  ['blanks', blob(3, 0, () => NaN)],
  ['a flat image', blob(3, 0, () => 1)],
])('gives no answer for %s', (_, raster) => {
  expect(estimateBeamPx(raster)).toBeUndefined();
});
