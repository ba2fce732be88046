import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { clean, estimateNoise, findIslands, frame } from './index.js';

const raster = (width: number, values: ArrayLike<number>) => ({
  width,
  height: values.length / width,
  pixels: Float32Array.from(values),
});

/** `#` is a bright pixel and `?` a blank one. */
const sketch = (...rows: string[]) =>
  raster(
    rows[0].length,
    [...rows.join('')].map((mark) => (mark === '#' ? 9 : mark === '?' ? NaN : 1)),
  );

function noiseBySorting(pixels: Float32Array) {
  let kept = [...pixels.filter(Number.isFinite).sort()];
  let [median, spread] = [NaN, NaN];
  for (let round = 0; round < 3; round++) {
    const mean = kept.reduce((sum, value) => sum + value) / kept.length;
    median = (kept[(kept.length - 1) >> 1] + kept[kept.length >> 1]) / 2;
    spread = Math.sqrt(kept.reduce((sum, value) => sum + (value - mean) ** 2, 0) / kept.length);
    kept = kept.filter((value) => Math.abs(value - median) <= 3 * spread);
  }
  return { median, spread };
}

describe('estimateNoise', () => {
  it('agrees with sorting, through ties, outliers, blanks and any scale', () => {
    const pixel = fc.oneof(
      { weight: 30, arbitrary: fc.integer({ min: -1000, max: 1000 }).map((value) => value / 313) },
      { weight: 10, arbitrary: fc.integer({ min: -1, max: 1 }) },
      { weight: 1, arbitrary: fc.constantFrom(40, -700, 1e5, 1e9) },
      { weight: 1, arbitrary: fc.constantFrom(NaN, Infinity, -Infinity) },
    );
    const pixels = fc.array(pixel, { maxLength: 700, size: 'max' });
    fc.assert(
      fc.property(
        pixels,
        fc.constantFrom(1e-20, 1e-4, 1, 1e20),
        fc.constantFrom(0, 1000),
        (values, scale, offset) => {
          const image = raster(
            1,
            [0.5, ...values].map((value) => (value + offset) * scale),
          );
          const [actual, expected] = [estimateNoise(image), noiseBySorting(image.pixels)];
          expect(actual.median + 0).toBe(expected.median + 0);
          expect(Math.abs(actual.spread - expected.spread)).toBeLessThanOrEqual(
            1e-8 * expected.spread,
          );
        },
      ),
      { seed: 5, numRuns: 300 },
    );
  });

  it('finds no spread where the noise was clipped to zero', () => {
    const image = raster(
      100,
      Array.from({ length: 10_000 }, (_, at) => (at < 30 ? 200 + at : 0)),
    );
    expect(estimateNoise(image)).toEqual({ median: 0, spread: 0 });
  });

  it('takes an image far larger than a cutout', () => {
    const pixels = new Float32Array(1200 * 1000).map((_, at) => at % 3);
    const { median, spread } = estimateNoise({ width: 1200, height: 1000, pixels });
    expect([median, spread]).toEqual([1, expect.closeTo(Math.sqrt(2 / 3), 9)]);
  });

  it('gives NaN when all is blank', () => {
    expect(estimateNoise(sketch('???'))).toEqual({ median: NaN, spread: NaN });
  });
});

describe('findIslands', () => {
  const image = sketch('#...#', '#..#.', '?#..#', '....?', '#.##.');
  const sorted = (minPixels: number) =>
    findIslands(image, 1, minPixels).map((island) => [...island.sort()]);

  it('joins corners, but not across the ends of rows or through blanks', () => {
    expect(sorted(1)).toEqual([[0, 5, 11], [4, 8, 14], [20], [22, 23]]);
  });

  it('leaves out the small ones', () => {
    expect(sorted(3).map((island) => island[0])).toEqual([0, 4]);
  });
});

describe('frame', () => {
  it('crops and pads about the centre pixel, each axis by itself', () => {
    const framed = frame(raster(5, [1, 2, 3, 4, 5]), 3);
    expect([...framed.pixels]).toEqual([NaN, NaN, NaN, 2, 3, 4, NaN, NaN, NaN]);
  });

  it('keeps pixel ⌊size / 2⌋ in the centre for odd and even sizes', () => {
    const size = fc.integer({ min: 1, max: 12 });
    fc.assert(
      fc.property(size, size, size, (width, height, sizePx) => {
        const { pixels } = frame(raster(width, [...Array(width * height).keys()]), sizePx);
        expect(pixels[(sizePx >> 1) * sizePx + (sizePx >> 1)]).toBe(
          (height >> 1) * width + (width >> 1),
        );
      }),
      { seed: 5 },
    );
  });
});

describe('clean', () => {
  const field = (islandPixels: number) =>
    raster(
      40,
      Array.from({ length: 1600 }, (_, at) =>
        at >= 800 && at < 800 + islandPixels ? 110 + 10 * (at - 800) : 9 + (at % 3),
      ),
    );

  it('keeps an island of 11 pixels, less the median and over its peak', () => {
    const kept = clean(field(11))!.pixels.filter((value) => value !== 0);
    expect(kept).toEqual(Float32Array.from({ length: 11 }, (_, i) => (100 + 10 * i) / 200));
  });

  it('finds no source in an island of 10, a level frame or a blank one', () => {
    expect([field(10), sketch('....'), sketch('????')].map(clean)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});
