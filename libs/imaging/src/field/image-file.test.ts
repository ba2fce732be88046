import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { simulateSource } from '#simulator';
import { cutoutFits, type FitsOptions, readImage, separationDegrees, writeFits } from '../index.js';
import { draw, FIELD_SKY as SKY, openField as open, places } from '../testing/drawn-field.js';
import { fixture } from '../testing/fits-file.js';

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

describe('what a cutout takes from its field', () => {
  /** A row so many pixels north of the middle. */
  const row = (northPx: number, sizeArcsec?: number) => ({
    ra: 0.01,
    dec: 60 + northPx / 2000,
    sizeArcsec,
  });

  it('is the same in memory and in its file', async () => {
    const cards = { BUNIT: 'mJy/beam', BMAJ: 0.002, BMIN: 0.001, BPA: 30 };
    const field = await open(
      writeFits(
        draw(201, 201, [], () => 0.5),
        { ...SKY, cards },
      ),
    );
    const cutter = field.cutter('fitted');
    const targets = await field.measure(field.locate([row(80), row(-10), row(0), row(5), row(9)]));
    const cutout = targets.map((target) => cutter.cut(target))[3];
    const sent = await readImage(cutoutFits(cutout));

    expect(cutout).toMatchObject({
      noise: expect.closeTo(0.5, 1),
      unitJyPerBeam: 1e-3,
      beamFrom: 'header',
      target: near(cutout.width / 2, cutout.width / 2),
    });
    const southPx = cutout.earlierTargets?.map(([, y]) => Math.round(cutout.target![1] - y));
    expect(southPx?.sort()).toEqual([15, 5]);
    expect(sent).toMatchObject({
      pixels: cutout.pixels,
      noise: cutout.noise,
      unitJyPerBeam: 1e-3,
      beamArcsec: expect.closeTo(cutout.beamArcsec!),
      beamShape: { angleRadians: expect.closeTo(cutout.beamShape!.angleRadians) },
      target: cutout.target?.map((px) => expect.closeTo(px)),
      earlierTargets: cutout.earlierTargets?.map(([x, y]) => [
        expect.closeTo(x),
        expect.closeTo(y),
      ]),
    });
  });

  it('has room for a giant, or for the size in the catalogue, and 20 beams for a point', async () => {
    const lobes: [number, number, number, number?][] = [
      [400, 200, 30, 24],
      [400, 300, 40],
      [400, 400, 30, 24],
      [400, 530, 20],
    ];
    const field = await open(writeFits(draw(801, 601, lobes), SKY));
    const rows = [row(0), row(-100), row(230), row(230, 270)];
    const targets = await field.measure(field.locate(rows));
    const widths = (size: 'fitted' | 'fixed' | 'either') =>
      targets.map((target) => field.cutter(size).cut(target).width);

    const [fromCore, fromLobe, point, listed] = widths('fitted');
    expect(fromCore).toBeGreaterThan(2 * (122 + 24));
    expect(fromLobe).toBeGreaterThan(2 * (222 + 24));
    expect(point).toBe(60);
    expect(listed).toBeGreaterThan(2 * 150);
    expect(widths('fixed')).toEqual([150, 150, 150, 150]);
    expect(widths('either')).toEqual([fromCore, fromLobe, 150, listed]);
  });

  it.each([
    [undefined, 'estimated', 150],
    [45, 'given', 250],
  ])('says where the beam came from when %s is given', async (given, beamFrom, fixedPx) => {
    const sky = { pixelArcsec: 9, beamArcsec: 45 };
    const image = simulateSource({ shape: 'compact', seed: 1, sizePx: 200, ...sky });
    const field = await open(writeFits({ ...image, beamArcsec: undefined }), given);
    const [target] = await field.findSources();
    const cutout = await readImage(field.cutOut(target, 'fixed'));
    expect(cutout).toMatchObject({ beamFrom, width: fixedPx });
    expect(Math.abs(cutout.beamArcsec! / 45 - 1)).toBeLessThan(0.2);
  });

  it('has no noise from a field whose noise was clipped', async () => {
    const { pixels, ...size } = draw(201, 201, [[100, 100, 50]]);
    const clipped = { ...size, pixels: pixels.map((value) => Math.max(value, 0)) };
    const field = await open(writeFits(clipped, SKY));
    expect(await field.measure(field.locate([row(0)]))).toEqual(field.locate([row(0)]));
  });
});
