import { describe, expect, it } from 'vitest';
import { readImage, writeFits } from './index.js';
import { floats, hdu, primary, shape, SKY } from './testing/fits-file.js';

const image = (cards = {}, lines: string[] = []) =>
  primary({ ...shape(-32, 3, 3), ...SKY, ...cards }, floats(Array(9).fill(1)), lines);

/** Rows of BMAJ, BMIN, BPA, CHAN and POL. */
function beamsTable(rows: number[][], unit = 'arcsec') {
  const columns = ['BMAJ', 'BMIN', 'BPA', 'CHAN', 'POL'].flatMap((name, i) => [
    [`TTYPE${i + 1}`, `'${name}'`],
    [`TFORM${i + 1}`, "'1E'"],
  ]);
  const cards = { XTENSION: "'BINTABLE'", ...shape(8, 20, rows.length), TFIELDS: 5 };
  const names = { EXTNAME: "'BEAMS'", TUNIT1: `'${unit}'`, TUNIT2: `'${unit}'` };
  return hdu({ ...cards, ...names, ...Object.fromEntries(columns) }, floats(rows.flat()));
}

describe('the beam', () => {
  it("is that of the plane's channel and polarisation in a BEAMS table", async () => {
    const axes = { ...shape(-32, 1, 1, 2, 3), ...SKY, CTYPE3: "'STOKES'", CTYPE4: "'FREQ'" };
    const rows = [0, 1].flatMap((pol) =>
      [0, 1, 2].map((chan) => [10 + chan + 10 * pol, 0, 0, chan, pol]),
    );
    const cube = Buffer.concat([primary(axes, floats(Array(6).fill(0))), beamsTable(rows)]);
    const planes = await Promise.all([0, 1, 2, 5].map((plane) => readImage(cube, { plane })));
    expect(planes.map(({ beamArcsec }) => Math.round(beamArcsec ?? 0))).toEqual([10, 20, 11, 22]);
    expect(planes[0].beamFrom).toBe('beams-table');
  });

  it("follows the table's unit, and is left out when the table is cut short", async () => {
    const file = Buffer.concat([image(), beamsTable([[2, 0.5, 0, 0, 0]], 'arcmin')]);
    expect((await readImage(file)).beamArcsec).toBeCloseTo(60);
    expect((await readImage(file.subarray(0, -2880))).beamArcsec).toBeUndefined();
  });

  it.each([
    ['45"', 45],
    ["0.5'", 30],
    ['~ 2 arcminutes', 120],
    ['0.85 degrees', 3060],
    ['16" x 4"', 8],
    ['16x4 arcsec', 8],
    ['45" x 45" cosec|dec|', undefined],
    ['Depends on plate', undefined],
    ['45', undefined],
  ])("is read from SkyView's comment %s", async (text, arcsec) => {
    const { beamArcsec, beamFrom } = await readImage(image({}, [`COMMENT Resolution:  ${text}`]));
    expect(beamArcsec).toEqual(arcsec && expect.closeTo(arcsec));
    expect(beamFrom).toBe(arcsec && 'comment');
  });

  it.each([
    ['none', image(), 5.4, 'given'],
    ['a card', image({ BMAJ: 0.002 }), 7.2, 'header'],
    ["a field's estimate", image({ BMAJ: 0.002, BEAMFROM: "'estimated'" }), 5.4, 'given'],
    ['a rounded comment', image({}, ['COMMENT Resolution: 5"']), 5.4, 'given'],
    ["another survey's comment", image({}, ['COMMENT Resolution: 45"']), 45, 'comment'],
  ])('when given, and the image has %s', async (_, file, arcsec, beamFrom) => {
    expect(await readImage(file, { beamArcsec: 5.4 })).toMatchObject({
      beamArcsec: expect.closeTo(arcsec),
      beamFrom,
    });
  });

  it.each([
    ['east to the left', {}, -60],
    ['east to the right', { CDELT1: 0.0005 }, 60],
    ['a turned grid', { CROTA2: 20 }, -40],
  ])('lies on the pixels at its position angle, with %s', async (_, cards, degrees) => {
    const { beamShape } = await readImage(image({ BMAJ: 0.004, BMIN: 0.002, BPA: 30, ...cards }));
    expect(beamShape?.axisRatio).toBeCloseTo(2);
    expect(((beamShape?.angleRadians ?? NaN) * 180) / Math.PI).toBeCloseTo(degrees);
  });
});

it.each([
  ['JY/BEAM', 1],
  ['mJy/beam', 1e-3],
  ['uJy beam-1', 1e-6],
  ['Jy.beam**-1', 1],
  ['Jy/pixel', 10.198],
  ['MJy/sr', undefined],
  ['Jy/beam.km/s', undefined],
  ['K', undefined],
])('reads the unit %s', async (unit, janskys) => {
  const { unitJyPerBeam } = await readImage(image({ BUNIT: `'${unit}'`, BMAJ: 0.0015 }));
  expect(unitJyPerBeam?.toPrecision(4)).toBe(janskys?.toPrecision(4));
});

describe('the target', () => {
  const targetOf = async (file: Buffer, ra: number, dec: number) =>
    (await readImage(file, { position: { ra, dec } })).target;

  it('is the pixel of the position, inside the image or not', async () => {
    expect(await targetOf(image(), 150, 30.0005)).toEqual([expect.closeTo(1), expect.closeTo(2)]);
    expect(await targetOf(image(), 150, 30.05)).toEqual([expect.closeTo(1), expect.closeTo(101)]);
    expect((await targetOf(image(), 330, -30))?.[0]).toBeLessThan(-1000);
  });

  it('is unknown without a position or without coordinates', async () => {
    expect((await readImage(image())).target).toBeUndefined();
    expect(await targetOf(primary(shape(-32, 1, 1), floats([1])), 150, 30)).toBeUndefined();
  });
});

it('reads back all that writeFits was told of an image', async () => {
  const known = {
    beamFrom: 'estimated',
    noise: 1.5e-7,
    unitJyPerBeam: 2.5e-4,
    target: [0.25, 1],
    earlierTargets: [
      [0, 0],
      [2, 1.5],
    ],
  } as const;
  const turned = await readImage(image({ BMAJ: 0.004, BMIN: 0.002, BPA: 30, CROTA2: 20 }));
  const file = writeFits({ ...turned, ...known });
  const back = await readImage(file);
  expect(back).toMatchObject(known);
  expect(back.beamShape?.axisRatio).toBeCloseTo(2);
  expect(back.beamShape?.angleRadians).toBeCloseTo(turned.beamShape?.angleRadians ?? NaN);
  expect((await readImage(file, { noise: 3 })).noise).toBe(3);
});
