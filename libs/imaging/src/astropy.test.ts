import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { describeWith, python } from '../../../test/support/needs.js';
import { scratchFolder } from '../../../test/support/scratch.js';
import { memorySource } from './byte-source.js';
import { openFits } from './fits/open-fits.js';
import {
  ImageFile,
  readCatalogue,
  readImage,
  separationDegrees,
  type SkyPosition,
} from './index.js';
import { wholeOf } from './region.js';
import { pixelToSky, skyToPixel } from './sky/wcs.js';

// To other equinoxes astropy precesses by the IAU 2006 model, where FK5 is defined by that of 1976.
const toleranceArcsec = (name: string) => (name.startsWith('fk5-') ? 0.1 : 0.005);

type Pair = [number, number];
type Mapped = [given: Pair, result: Pair | null];

describeWith(['python'], 'files that astropy writes', () => {
  const folder = scratchFolder();
  const open = (name: string, plane?: number) =>
    openFits(memorySource(readFileSync(join(folder, `${name}.fits`))), { plane });
  let written: {
    images: { name: string; planes: number }[];
    skies: { name: string; pixels: [number, number][]; positions: SkyPosition[] }[];
    maps: { name: string; toSky: Mapped[]; toPixel: Mapped[] }[];
    catalogues: string[];
  };

  beforeAll(() => {
    const script = join(import.meta.dirname, 'testing/astropy_files.py');
    written = JSON.parse(
      execFileSync(python, [script, folder], { encoding: 'utf8', maxBuffer: Infinity }),
    );
  });

  it('have the same pixels, in every type, compression and dithering', () => {
    expect(written.images.length).toBeGreaterThan(50);
    for (const { name, planes } of written.images) {
      const expected = new Float64Array(
        new Uint8Array(readFileSync(join(folder, `${name}.f64`))).buffer,
      );
      const actual = Array.from({ length: planes }, (_, plane) => open(name, plane)).flatMap(
        (image) => [...image.readRegion(wholeOf(image))],
      );
      // Quantised values are in steps of about 6e-5, and differ only in how they are rounded.
      const tolerance = /quantised|dither/.test(name) ? 1e-9 : 0;
      const wrong = expected.findIndex(
        (value, i) => !Object.is(value, actual[i]) && !(Math.abs(value - actual[i]) <= tolerance),
      );
      expect.soft(actual.length, name).toBe(expected.length);
      expect.soft(actual[wrong], `${name}, pixel ${wrong}`).toBe(expected[wrong]);
    }
  });

  it('have the same positions, both ways', () => {
    expect(written.skies.length).toBeGreaterThan(30);
    for (const { name, pixels, positions } of written.skies) {
      const { wcs, wcsProblem } = open(name);
      expect(wcsProblem, name).toBeUndefined();
      pixels.forEach(([x, y], i) => {
        const error = separationDegrees(pixelToSky(wcs!, [x, y])!, positions[i]);
        expect.soft(error * 3600, name).toBeLessThan(toleranceArcsec(name));
        const [column, row] = skyToPixel(wcs!, positions[i])!;
        expect.soft(Math.hypot(column - x, row - y), name).toBeLessThan(0.01);
      });
    }
  });

  it('agree all over the sky, and on where the sky ends', () => {
    expect(written.maps.length).toBe(48);
    for (const { name, toSky, toPixel } of written.maps) {
      const wcs = open(name).wcs!;
      const wrongPositions = toSky.filter(([pixel, expected]) => {
        const position = pixelToSky(wcs, pixel);
        if (!position || !expected) return Boolean(position) !== Boolean(expected);
        return !(separationDegrees(position, { ra: expected[0], dec: expected[1] }) * 3600 < 0.005);
      });
      const wrongPixels = toPixel.filter(([[ra, dec], expected]) => {
        const [column, row] = skyToPixel(wcs, { ra, dec })!;
        return !(Math.hypot(column - expected![0], row - expected![1]) < 1e-5);
      });
      expect.soft([...wrongPositions, ...wrongPixels].slice(0, 2), name).toEqual([]);
    }
  });

  it('give cutouts whose own coordinates are right', async () => {
    for (const { name, positions } of written.skies) {
      const field = await ImageFile.open(join(folder, `${name}.fits`));
      const [corner] = field.locate([positions[1]]);
      const { centre } = await readImage(field.cutOut(corner, 21));
      field.close();
      expect
        .soft(separationDegrees(centre!, positions[1]) * 3600, name)
        .toBeLessThan(toleranceArcsec(name));
    }
  });

  it('give the same catalogue in every format, unit and frame', async () => {
    expect(written.catalogues.length).toBeGreaterThan(50);
    const expected = [
      { ra: 10.5, dec: -0.5 },
      { ra: 359.25, dec: 45.25 },
    ];
    for (const name of written.catalogues) {
      const { sources, badRows, warnings } = await readCatalogue(join(folder, name)).catch(
        (cause) => {
          throw new Error(name, { cause });
        },
      );
      expect.soft([...badRows, ...warnings], name).toEqual([]);
      expect
        .soft(
          sources.map((source) => source.name),
          name,
        )
        .toEqual(['9007199254740993', '2']);
      const errors = sources.map((source, i) => separationDegrees(source, expected[i]) * 3600);
      expect.soft(Math.max(...errors), name).toBeLessThan(toleranceArcsec(name));
    }
  });
});
