import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { type ImageChoice, MAX_IMAGE_BYTES, readImage, writeFits } from './index.js';
import { extension, fixture, floats, hdu, primary, shape, SKY } from './testing/fits-file.js';

const pixelsOf = async (bytes: Buffer, choice?: ImageChoice) => [
  ...(await readImage(bytes, choice)).pixels,
];
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const pair = primary(shape(-32, 2, 1), floats([1, 2]));
const empty = primary(shape(8));

describe('FITS pixels', () => {
  it.each([
    ['bytes', 8, {}, '00 ff', [0, 255]],
    ['signed bytes', 8, { BZERO: -128 }, '00 ff', [-128, 127]],
    ['scaled shorts', 16, { BSCALE: '5.0D-1', BZERO: '1d1' }, 'fffe 0003', [9, 11.5]],
    ['a BLANK, which is not scaled', 16, { BLANK: -2, BZERO: -5 }, 'fffe 0003', [NaN, -2]],
    ['unsigned ints', 32, { BZERO: 2 ** 31 }, '80000001 80000002', [1, 2]],
    [
      'unsigned longs',
      64,
      { BZERO: '9223372036854775808' },
      '8000000000000001 8000000000000003',
      [1, 3],
    ],
    [
      'the largest long as BLANK',
      64,
      { BLANK: '9223372036854775807' },
      '7fffffffffffffff 0000000000000003',
      [NaN, 3],
    ],
    ['floats, where BLANK means nothing', -32, { BLANK: 1 }, '3f800000 7fc00000', [1, NaN]],
    ['doubles, with infinity as blank', -64, {}, 'c004000000000000 7ff0000000000000', [-2.5, NaN]],
  ])('reads %s', async (_, bitpix, cards, data, expected) => {
    expect(await pixelsOf(primary({ ...shape(bitpix, 2, 1), ...cards }, hex(data)))).toEqual(
      expected,
    );
  });

  it.each([1e200, 1e-200])('keeps the shape of doubles around %d', async (peak) => {
    const data = Buffer.from(Float64Array.of(peak, peak / 4).buffer).swap64();
    const [first, second] = await pixelsOf(primary(shape(-64, 2, 1), data));
    expect(first / second).toBe(4);
  });

  it.each([
    ['rice-int16', 1, 0],
    ['rice-dithered', 1 / 8, 0.00501],
    ['gzip2-float64', 1 / 8, 0],
  ])('reads the tiles of %s', async (name, scale, tolerance) => {
    const pixels = await pixelsOf(fixture(name));
    expect(pixels).toHaveLength(480);
    pixels.forEach((pixel, i) => {
      const expected = (((37 * i) % 101) - 50) * scale;
      if (i === 3 && scale < 1) expect(pixel).toBeNaN();
      else expect(Math.abs(pixel - expected)).toBeLessThanOrEqual(expected === 0 ? 0 : tolerance);
    });
  });

  it('reads gzip, a view into a larger buffer, and a file without its last padding', async () => {
    const view = Buffer.concat([Buffer.alloc(3), pair]).subarray(3);
    for (const bytes of [gzipSync(pair), view, pair.subarray(0, 2888)]) {
      expect(await pixelsOf(bytes)).toEqual([1, 2]);
    }
  });

  it('is not put off by long headers, tabs or broken cards that it does not need', async () => {
    const lines = [
      ...Array<string>(500).fill('COMMENT \tEND'),
      "OBSERVER= 'open",
      'ENDTIME = \xe9',
    ];
    const cards = { ...shape(-32, 2, 1), BSCALE: '2 /\tscale', DATAMAX: 'INDEF', NAXIS3: 9 };
    expect(await pixelsOf(primary(cards, floats([1, 2]), lines))).toEqual([2, 4]);
  });
});

describe('choosing an image', () => {
  const table = hdu(
    { XTENSION: "'BINTABLE'", ...shape(8, 4, 1), PCOUNT: 3000 },
    Buffer.alloc(3004),
  );
  const file = Buffer.concat([
    empty,
    table,
    extension(shape(-32, 1, 1), floats([5])),
    extension({ ...shape(-32, 1, 1, 2, 2), EXTNAME: "'Cube'" }, floats([6, 7, 8, 9])),
  ]);

  it('takes the first image, or the HDU and plane asked for', async () => {
    expect(await pixelsOf(file)).toEqual([5]);
    expect(await pixelsOf(file, { hdu: 3, plane: 0 })).toEqual([6]);
    expect(await pixelsOf(file, { hdu: 'CUBE', plane: 3 })).toEqual([9]);
  });

  it.each([
    [{ hdu: 3 }, 'a cube of 4 planes (1×1×2×2); choose one with --plane, 0 to 3'],
    [{ hdu: 3, plane: 4 }, 'there is no plane 4'],
    [{ hdu: 1 }, 'HDU 1 holds a table'],
    [{ hdu: 0 }, 'HDU 0 holds a header with no data'],
    [{ hdu: 4 }, 'there is no HDU 4; HDUs run from 0 to 3'],
  ])('explains %o', async (choice, message) => {
    await expect(readImage(file, choice)).rejects.toThrow(message);
  });

  it('finds the sky behind axes of length one, but not behind a spectrum', async () => {
    const later = Object.entries(SKY).map(([key, value]) => [
      key.replace(/\d/, (n) => `${+n + 2}`),
      value,
    ]);
    const cards = Object.fromEntries(later);
    const image = await readImage(primary({ ...shape(8, 1, 1, 3, 3), ...cards }, Buffer.alloc(9)));
    expect(image).toMatchObject({ width: 3, height: 3, centre: { ra: expect.closeTo(150, 8) } });
    const cube = primary({ ...shape(8, 2, 1, 3, 3), ...cards }, Buffer.alloc(18));
    await expect(readImage(cube, { plane: 0 })).rejects.toThrow('axes 3 and 4');
  });
});

describe('refusals', () => {
  const edited = (name: string, from: RegExp, to: string) =>
    Buffer.from(
      fixture(name)
        .toString('latin1')
        .replace(from, (old) => to.padEnd(old.length)),
      'latin1',
    );

  it.each([
    ['nothing', Buffer.alloc(0), 'not-an-image', 'empty'],
    ['text', Buffer.from('hello'), 'not-an-image', 'not a FITS, PNG or JPEG'],
    ['gzipped text', gzipSync('hello'), 'not-an-image', 'not a FITS, PNG or JPEG'],
    ['bzip2', Buffer.from('BZh91AY&SY'), 'unsupported', 'bzip2'],
    ['a cut header', pair.subarray(0, 300), 'truncated', 'no END card'],
    ['cut data', pair.subarray(0, 2885), 'truncated', '5 of its 8 bytes'],
    ['a cut extension', fixture('rice-int16').subarray(0, 2884), 'truncated', 'cut short'],
    ['cut gzip', gzipSync(pair).subarray(0, -9), 'truncated', 'cut short'],
    [
      'gzip with a wrong checksum',
      gzipSync(pair).fill(0, gzipSync(pair).length - 8),
      'corrupt',
      'damaged',
    ],
    ['an unknown pixel type', primary(shape(24, 1, 1)), 'corrupt', 'BITPIX is 24'],
    ['a negative size', primary(shape(8, -1, 1)), 'corrupt', 'NAXIS1 = -1'],
    [
      'an unreadable scale',
      primary({ ...shape(8, 1, 1), BSCALE: '1,5' }, hex('01')),
      'corrupt',
      'BSCALE',
    ],
    ['a spectrum', primary(shape(8, 3), hex('010203')), 'not-an-image', 'one-dimensional'],
    [
      'HCOMPRESS',
      edited('rice-int16', /'RICE_1 *' +/, "'HCOMPRESS_1'"),
      'unsupported',
      'HCOMPRESS_1',
    ],
    [
      'missing tiles',
      edited('rice-int16', /ZNAXIS2 = +12/, 'ZNAXIS2 = 99'),
      'corrupt',
      'needs 60 tiles',
    ],
    ['a size that the file cannot hold', primary(shape(-64, 2e9, 2e9)), 'truncated', 'cut short'],
    [
      'too many pixels',
      primary(shape(8, 4097, 4096), Buffer.alloc(4097 * 4096)),
      'too-large',
      '4096×4096',
    ],
  ])('names the cause for %s', async (_, bytes, kind, cause) => {
    await expect(readImage(bytes)).rejects.toMatchObject({
      name: 'ImageError',
      kind,
      message: expect.stringContaining(cause),
    });
  });

  it.each([
    [4096, 4096, 'too large'],
    [4096, 8, 'too many'],
  ])('refuses an image of side %d in tiles of side %d', async (side, tile, cause) => {
    const rows = (side / tile) ** 2;
    const table = { XTENSION: "'BINTABLE'", ...shape(8, 8, rows), TFIELDS: 1, TFORM1: "'1PB'" };
    const image = { ZIMAGE: 'T', ZCMPTYPE: "'GZIP_1'", ZBITPIX: 8, ZNAXIS: 2 };
    const sizes = { ZNAXIS1: side, ZNAXIS2: side, ZTILE1: tile, ZTILE2: tile };
    const file = Buffer.concat([
      empty,
      hdu({ ...table, ...image, ...sizes }, Buffer.alloc(8 * rows)),
    ]);
    await expect(readImage(file)).rejects.toThrow(cause);
  });

  it('stops inflating a 4 GB gzip bomb at the limit', async () => {
    const bomb = Buffer.concat(Array<Buffer>(4096).fill(gzipSync(Buffer.alloc(2 ** 20))));
    await expect(readImage(bomb)).rejects.toThrow(`limit of ${MAX_IMAGE_BYTES} bytes`);
  });
});

describe('writeFits', () => {
  const raster = {
    width: 3,
    height: 2,
    pixels: Float32Array.of(9, 1, NaN, -2, 0, 1e-7, 5).subarray(1),
  };

  it('keeps pixels, position, orientation, pixel size and beam', async () => {
    const compass = { north: [0.6, 0.8], east: [-0.8, 0.6] } as const;
    const sky = { centre: { ra: 359.9, dec: -45 }, compass, pixelArcsec: 1e-4, beamArcsec: 5.4 };
    const near = (value: number) => expect.closeTo(value, 4);
    expect(await readImage(writeFits(raster, sky))).toEqual({
      ...raster,
      beamFrom: 'header',
      cards: expect.objectContaining({ CRVAL1: 359.9 }),
      centre: { ra: near(359.9), dec: near(-45) },
      compass: { north: compass.north.map(near), east: compass.east.map(near) },
      pixelArcsec: expect.closeTo(1e-4, 12),
      beamArcsec: near(5.4),
    });
  });

  it('keeps a pixel size without a position, and invents neither', async () => {
    expect(await readImage(writeFits(raster, { pixelArcsec: 2 }))).toEqual({
      ...raster,
      pixelArcsec: expect.closeTo(2),
      cards: expect.any(Object),
    });
    expect(await readImage(writeFits(raster, { centre: { ra: 1, dec: 2 } }))).toEqual({
      ...raster,
      cards: {},
    });
  });

  it("keeps a sender's text inside its card", () => {
    const header = writeFits(raster, { cards: { OBJECT: `é\n${'x'.repeat(65)}'END` } }).toString(
      'latin1',
      400,
      560,
    );
    expect(header).toBe(`OBJECT  = '??${'x'.repeat(65)}' ${'END'.padEnd(80)}`);
  });
});
