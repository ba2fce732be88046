import fc from 'fast-check';
import { expect, it } from 'vitest';
import { resample } from './resample.js';

/** Draws a function of the offset from the centre. */
function draw(size: number, value: (x: number, y: number) => number) {
  const middle = (size - 1) / 2;
  const pixels = Float32Array.from({ length: size * size }, (_, i) =>
    value((i % size) - middle, Math.floor(i / size) - middle),
  );
  return { width: size, height: size, pixels };
}

it('changes nothing at a scale of one', () => {
  const raster = draw(9, (x, y) => (x === 1 ? NaN : x * x + y));
  expect(resample(raster, 1)).toEqual(raster);
});

it('gives the source that the other pixel size would have seen', () => {
  const source = (scale: number) => (x: number, y: number) =>
    Math.exp(-((x / scale - 4) ** 2 + (y / scale + 2) ** 2) / 72);
  const property = fc.property(
    fc.integer({ min: 60, max: 61 }),
    fc.integer({ min: 40, max: 250 }),
    (size, percent) => {
      const actual = resample(draw(size, source(1)), percent / 100);
      const expected = draw(actual.width, source(percent / 100));
      return actual.pixels.every((value, i) => Math.abs(value - expected.pixels[i]) < 0.01);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it('does not alias fine stripes into coarse ones', () => {
  const { pixels } = resample(
    draw(91, (x) => Math.cos(Math.PI * x)),
    1 / 3,
    21,
  );
  expect(Math.max(...pixels.map(Math.abs))).toBeLessThan(0.02);
});

it.each([0.5, 2])('keeps a blank half blank and the rest level at a scale of %d', (scale) => {
  const { pixels } = resample(
    draw(40, (x) => (x < 0 ? NaN : 3)),
    scale,
  );
  const rounded = pixels.map((value) => Math.round(value * 1e4) / 1e4);
  expect(rounded).toEqual(draw(40 * scale, (x) => (x < 0 ? NaN : 3)).pixels);
});

it('crops about the centre, however large the scale', () => {
  const { width, pixels } = resample(
    draw(9, (x) => 5 + x),
    1e6,
    3,
  );
  expect([width, pixels[4]]).toEqual([3, 5]);
});
