import fc from 'fast-check';
import type { Raster } from '#imaging';
import type { CosfireSettings, FilterBank, FilterTuple } from '../bank.js';

export const PAPER: CosfireSettings = {
  sigma: 6,
  radii: [0, 5, 10, 15, 20, 25, 30],
  threshold: 0.1,
  blurBase: 0.75,
  blurSlope: 0.15,
  orientations: 12,
  mirrored: false,
};

export function draw(
  width: number,
  height: number,
  value: (x: number, y: number) => number,
): Raster {
  const pixels = Float32Array.from({ length: width * height }, (_, at) =>
    value(at % width, Math.floor(at / width)),
  );
  return { width, height, pixels };
}

/** Gaussian lobes with their faint skirts cut off, as cleaning leaves them. */
export function lobes(
  width: number,
  height: number,
  parts: { x: number; y: number; size: number; peak: number }[],
) {
  return draw(width, height, (x, y) => {
    const sum = parts.reduce(
      (total, part) =>
        total +
        part.peak * Math.exp(-((x - part.x) ** 2 + (y - part.y) ** 2) / (2 * part.size ** 2)),
      0,
    );
    return sum > 0.02 ? sum : 0;
  });
}

export const quarterTurn = ({ width, height, pixels }: Raster) =>
  draw(height, width, (x, y) => pixels[x * width + (width - 1 - y)]);

export const mirror = ({ width, height, pixels }: Raster) =>
  draw(width, height, (x, y) => pixels[y * width + (width - 1 - x)]);

const between = (least: number, most: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => least + ((most - least) * step) / 1000);

/** Frames of any shape, with lobes anywhere: over the edges too. */
export const anyRaster = fc
  .tuple(fc.integer({ min: 5, max: 70 }), fc.integer({ min: 5, max: 70 }))
  .chain(([width, height]) =>
    fc
      .array(
        fc.record({
          x: between(0, width),
          y: between(0, height),
          size: between(0.7, 6),
          peak: between(0.1, 1),
        }),
        { minLength: 1, maxLength: 6 },
      )
      .map((parts) => lobes(width, height, parts)),
  );

export function anyBank(fixed: Partial<CosfireSettings> = {}): fc.Arbitrary<FilterBank> {
  const settings = fc
    .record({
      sigma: between(1, 6),
      radii: fc.constantFrom([0, 2, 5], [0, 3.5, 7, 12], [4, 20]),
      threshold: between(0.02, 0.3),
      blurBase: between(0.3, 1.5),
      blurSlope: between(0, 0.2),
      orientations: fc.constantFrom(1, 5, 12),
      mirrored: fc.boolean(),
    })
    .map((drawn) => ({ ...drawn, ...fixed }));
  return settings.chain((chosen) => {
    const tuple: fc.Arbitrary<FilterTuple> = fc.tuple(
      fc.constantFrom(...chosen.radii),
      fc.integer({ min: 0, max: 359 }),
      fc.constant(chosen.sigma),
      fc.constantFrom('on' as const, 'off' as const),
    );
    const filters = fc.array(fc.array(tuple, { minLength: 1, maxLength: 6 }), {
      minLength: 1,
      maxLength: 4,
    });
    return filters.map((drawn) => ({ settings: chosen, filters: drawn }));
  });
}
