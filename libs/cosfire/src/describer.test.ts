import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  configureFilter,
  Describer,
  normalise,
  type FilterBank,
  type FilterTuple,
} from './index.js';
import { denseRespond } from './testing/dense.js';
import { anyBank, anyRaster, draw, lobes, mirror, PAPER, quarterTurn } from './testing/samples.js';

const seed = 20;

/** Relative, so that a faint response is held to it too and a zero must be a zero. */
function expectSame(actual: Float32Array, expected: ArrayLike<number>) {
  expect(actual).toHaveLength(expected.length);
  actual.forEach((value, i) =>
    expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(1e-4 * expected[i]),
  );
}

const bent = lobes(64, 64, [
  { x: 32, y: 32, size: 2, peak: 1 },
  { x: 44, y: 33, size: 3, peak: 0.7 },
  { x: 27, y: 40, size: 2.5, peak: 0.5 },
]);
const double = lobes(64, 64, [
  { x: 22, y: 30, size: 3, peak: 1 },
  { x: 42, y: 34, size: 3, peak: 0.8 },
]);
const bank = { settings: PAPER, filters: [bent, double].map((one) => configureFilter(one, PAPER)) };

describe('the pruned search', () => {
  it('equals the dense one for any frame, settings and filters', () => {
    let responding = 0;
    fc.assert(
      fc.property(anyRaster, anyBank(), (raster, drawn) => {
        const responses = new Describer(drawn).respond(raster);
        expectSame(responses, denseRespond(raster, drawn));
        responding += responses.filter((value) => value > 0).length;
      }),
      { seed, numRuns: 150 },
    );
    expect(responding).toBeGreaterThan(100);
  });

  it.each([
    ['a source', double],
    [
      'a frame full of emission',
      draw(64, 64, (x, y) => 1.1 + Math.sin(x / 3.1 + y / 9) * Math.cos(y / 4.3)),
    ],
    ['a level frame', draw(50, 50, () => 1)],
    ['negative pixels', draw(50, 50, (x, y) => Math.sin(x / 5) * Math.sin(y / 7 + x / 20))],
    ['values far from 1', { ...bent, pixels: bent.pixels.map((value) => value * 1e12) }],
    ['a single pixel', draw(1, 1, () => 1)],
  ])('equals the dense one for configured filters on %s', (_, raster) => {
    expectSame(new Describer(bank).respond(raster), denseRespond(raster, bank));
  });

  it('keeps a faint response of very many tuples apart from none', () => {
    const filter = Array.from({ length: 900 }, (_, i): FilterTuple => [15, i * 7, 6, 'on']);
    const many = { settings: { ...PAPER, orientations: 1 }, filters: [filter] };
    const point = lobes(50, 50, [{ x: 25, y: 25, size: 3, peak: 1 }]);
    const expected = denseRespond(point, many);
    expect(expected[0]).toBeGreaterThan(0);
    expectSame(new Describer(many).respond(point), expected);
  });
});

describe('a describer', () => {
  it('gives the same after a quarter turn', () => {
    fc.assert(
      fc.property(anyRaster, anyBank({ orientations: 12 }), (raster, drawn) => {
        const describer = new Describer(drawn);
        expectSame(describer.respond(quarterTurn(raster)), describer.respond(raster));
      }),
      { seed, numRuns: 200 },
    );
  });

  it('gives the same for a mirror image only with mirrored filters', () => {
    const mirrored = new Describer({ ...bank, settings: { ...PAPER, mirrored: true } });
    const plain = new Describer(bank);
    expectSame(mirrored.respond(mirror(bent)), mirrored.respond(bent));
    expect(plain.respond(mirror(bent))[0]).toBeLessThan(0.98 * plain.respond(bent)[0]);
  });

  it('is not affected by the cutouts that came before', () => {
    const used = new Describer(bank);
    fc.assert(
      fc.property(anyRaster, (raster) => {
        expect(used.respond(raster)).toEqual(new Describer(bank).respond(raster));
      }),
      { seed, numRuns: 60 },
    );
  });

  it('counts blank pixels as zeros, and responds to zeros with zeros', () => {
    const describer = new Describer(bank);
    const blanked = { ...bent, pixels: bent.pixels.map((value) => value || NaN) };
    expect(describer.respond(blanked)).toEqual(describer.respond(bent));
    expect([...normalise(describer.respond(draw(30, 30, () => 0)))]).toEqual([0, 0]);
  });

  it.each<[string, Partial<FilterBank>]>([
    ['filter 0 has 0 tuples', { filters: [[]] }],
    ['filter 0 has a radius of -5', { filters: [[[-5, 0, 6, 'on']]] }],
    ['filter 0 has an angle of NaN', { filters: [[[5, NaN, 6, 'on']]] }],
    ['filter 0 has σ = 5 in a bank of σ = 6', { filters: [[[5, 0, 5, 'on']]] }],
    ['orientations cannot be 0', { settings: { ...PAPER, orientations: 0 } }],
  ])('refuses a bank: %s', (message, fault) => {
    expect(() => new Describer({ ...bank, ...fault })).toThrow(message);
  });

  it('refuses a frame that is too large', () => {
    expect(() => new Describer(bank).respond(draw(2049, 1, () => 1))).toThrow('2049×1');
  });
});
