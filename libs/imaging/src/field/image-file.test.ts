import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Random } from '#detector';
import {
  type FitsOptions,
  ImageFile,
  readImage,
  separationDegrees,
  type Target,
  writeFits,
} from '../index.js';
import { fixture, saved } from '../testing/fits-file.js';

const SKY = { centre: { ra: 0.01, dec: 60 }, pixelArcsec: 1.8, beamArcsec: 5.4 };

type Blob = [x: number, y: number, peak: number, widthPx?: number];

async function open(bytes: Buffer) {
  const field = await ImageFile.open(saved(bytes));
  onTestFinished(() => field.close());
  return field;
}

/** Gaussian blobs in noise of the given level, which is NaN where the field is blank. */
function draw(
  width: number,
  height: number,
  blobs: Blob[],
  noiseAt: (x: number) => number = () => 1,
) {
  const random = new Random(1);
  const pixels = new Float32Array(width * height).map(
    (_, i) => random.normal() * noiseAt(i % width),
  );
  for (const [x, y, peak, widthPx = 3] of blobs) {
    pixels.forEach((value, i) => {
      const squared = ((i % width) - x) ** 2 + (Math.floor(i / width) - y) ** 2;
      if (squared < 9 * widthPx ** 2) pixels[i] = value + peak * 16 ** (-squared / widthPx ** 2);
    });
  }
  return { width, height, pixels };
}

const places = (targets: Target[]) => targets.map(({ pixel }) => pixel).sort((a, b) => a[0] - b[0]);
const near = (x: number, y: number) => [expect.closeTo(x, -0.5), expect.closeTo(y, -0.5)];

describe('cutting', () => {
  const raster = draw(401, 301, []);

  it.each([
    ['plain', (bytes: Buffer) => bytes],
    ['gzipped', (bytes: Buffer) => gzipSync(bytes)],
  ])("puts a source on the centre pixel of a %s field's cutout", async (_, wrap) => {
    const field = await open(
      wrap(writeFits(raster, { ...SKY, cards: { 'DATE-OBS': '01/03/97' } })),
    );
    const source = { ra: 359.96, dec: 60.02 };
    const targets = field.locate([{ ra: 180, dec: -60 }, source, { ra: 0.01, dec: 61 }]);
    expect(places(targets)).toEqual([near(250, 190)]);

    const cutout = await readImage(field.cutOut(targets[0], 51));
    expect(cutout.pixels[25 * 51 + 25]).toBe(raster.pixels[190 * 401 + 250]);
    expect(separationDegrees(cutout.centre!, source) * 3600).toBeLessThan(0.9);
    expect(cutout).toMatchObject({
      pixelArcsec: expect.closeTo(1.8),
      beamArcsec: expect.closeTo(5.4),
      observedAt: new Date('1997-03-01'),
    });
  });

  it('pads with blanks past the edge, across the tiles of a compressed field', async () => {
    const field = await open(fixture('rice-int16'));
    const whole = await readImage(fixture('rice-int16'));
    const { pixels } = await readImage(field.cutOut({ pixel: [35, 3], rows: [] }, 16));
    const expected = pixels.map((_, i) => {
      const [x, y] = [27 + (i % 16), Math.floor(i / 16) - 5];
      return x < 40 && y >= 0 ? whole.pixels[y * 40 + x] : NaN;
    });
    expect(pixels).toEqual(expected);
  });

  it.each([
    [{ pixelArcsec: 1.5, beamArcsec: 6 }, 200],
    [{ pixelArcsec: 1 }, 270],
    [{ pixelArcsec: 1, beamArcsec: 2.5 }, 150],
    [{ pixelArcsec: 1, beamArcsec: 30 }, 480],
    [{}, 150],
  ])('sizes cutouts for %o', async (sky: FitsOptions, size) => {
    const field = await open(writeFits(draw(4, 4, []), sky));
    expect((await readImage(field.cutOut({ pixel: [1, 1], rows: [] }))).width).toBe(size);
  });

  it('says why a catalogue cannot be placed', async () => {
    const field = await open(fixture('rice-int16'));
    expect(() => field.locate([])).toThrow(
      'a catalogue needs coordinates, but the header names no sky axes',
    );
  });

  it('says that a large gzipped field is cut short', async () => {
    await expect(open(gzipSync(writeFits(raster)).subarray(0, -100))).rejects.toMatchObject({
      kind: 'truncated',
    });
  });
});

describe('finding sources', () => {
  const find = async (...args: Parameters<typeof draw>) =>
    places(await (await open(writeFits(draw(...args), SKY))).findSources());

  it('judges by the local noise, and passes over blanks, zero padding and hot pixels', async () => {
    const noiseAt = (x: number) => (x < 100 ? NaN : x > 900 ? 0 : 1 + (x / 250) ** 2);
    const blobs: Blob[] = [
      [110, 60, 14],
      [200, 30, 99, 0.5],
      [700, 60, 14],
      [885, 60, 200],
    ];
    expect(await find(1000, 120, blobs, noiseAt)).toEqual([near(110, 60), near(885, 60)]);
  });

  it('finds a source once where two blocks meet', async () => {
    expect(await find(1200, 100, [[1023.5, 50, 30, 12]])).toEqual([near(1023.5, 50)]);
  });

  it.each<[string, Blob[]]>([
    [
      'two resolved lobes and a core',
      [
        [70, 100, 20, 8],
        [100, 100, 15],
        [130, 100, 20, 8],
      ],
    ],
    [
      'two bright hot spots',
      [
        [80, 100, 400],
        [120, 100, 400],
      ],
    ],
  ])('makes one source of %s', async (_, blobs) => {
    expect(await find(200, 200, blobs)).toEqual([near(100, 100)]);
  });

  it.each<[string, Blob[]]>([
    [
      'two faint points',
      [
        [80, 100, 15],
        [120, 100, 15],
      ],
    ],
    [
      'a bright point and a faint one',
      [
        [80, 100, 900],
        [120, 100, 15],
      ],
    ],
  ])('keeps %s apart', async (_, blobs) => {
    expect(await find(200, 200, blobs)).toEqual([near(80, 100), near(120, 100)]);
  });

  it('merges the catalogue rows that lie on one galaxy', async () => {
    const field = await open(
      writeFits(
        draw(201, 201, [
          [100, 75, 20, 8],
          [100, 125, 20, 8],
        ]),
        SKY,
      ),
    );
    const rows = Object.entries({ south: -25, unseen: 80, north: 25 }).map(([name, pixels]) => ({
      name,
      ra: 0.01,
      dec: 60 + pixels / 2000,
    }));
    expect(await field.merge(field.locate(rows))).toMatchObject([
      { pixel: near(100, 100), rows: [{ name: 'south' }, { name: 'north' }] },
      { pixel: near(100, 180), rows: [{ name: 'unseen' }] },
    ]);
  });
});
