import { describe, expect, it } from 'vitest';
import { memorySource } from '../byte-source.js';
import { summarise } from '../field/summary.js';
import { openFits } from '../fits/open-fits.js';
import { primary, shape, SKY } from '../testing/fits-file.js';
import { pixelToSky, skyToPixel } from './wcs.js';

const read = (cards: Record<string, string | number>, lines: string[] = []) =>
  summarise(
    openFits(
      memorySource(primary({ ...shape(8, 3, 3), ...SKY, ...cards }, Buffer.alloc(9), lines)),
      {},
    ),
  );

const projection = (name: string) => ({ CTYPE1: `'RA---${name}'`, CTYPE2: `'DEC--${name}'` });

describe('positions', () => {
  // A reference pixel 10° south of the image tells the projections apart.
  const far = { CRPIX2: -19_998, CRVAL2: 40 };
  const radians = Math.PI / 180;

  it.each([
    ['SIN', far, 150, 40 + Math.asin(10 * radians) / radians],
    ['TAN', { ...far, ...projection('TAN') }, 150, 40 + Math.atan(10 * radians) / radians],
    [
      'NCP',
      { ...far, ...projection('NCP') },
      150,
      Math.acos(Math.cos(40 * radians) - 10 * radians * Math.sin(40 * radians)) / radians,
    ],
    ['a quarter turn by CROTA', { CRVAL2: 0, CRPIX2: -198, CROTA2: 90 }, 149.9, 0],
    [
      'the galactic centre',
      { CTYPE1: "'GLON-SIN'", CTYPE2: "'GLAT-SIN'", CRVAL1: 0, CRVAL2: 0 },
      266.40499,
      -28.93618,
    ],
    ['3C 273 in B1950', { CRVAL1: 186.638525, CRVAL2: 2.32869, EPOCH: 1950 }, 187.27792, 2.05239],
    [
      'a quoted equinox and leftover axes',
      { EQUINOX: "'J2000'", CTYPE3: "'FREQ'", CTYPE5: "'RA'" },
      150,
      30,
    ],
  ])('follows %s', (_, cards, ra, dec) => {
    expect(read(cards)).toMatchObject({ ra: expect.closeTo(ra, 3), dec: expect.closeTo(dec, 3) });
  });

  it.each([
    [projection('MOL'), 'the MOL projection is not supported'],
    [{ ...projection('CAR'), LONPOLE: 90 }, 'LONPOLE and CRVAL contradict'],
    [{ ...projection('HPX'), PV2_1: 0 }, '0 by 3 facets'],
    [{ ...projection('TAN'), PV1_1: 1.01 }, 'the distortion that PV1_1 describes'],
    [{ ...projection('NCP'), CRVAL2: 0 }, 'undefined on the equator'],
    [{ CTYPE2: "'DEC--TAN'" }, 'different projections'],
    [{ CTYPE1: "'ELON-SIN'", CTYPE2: "'ELAT-SIN'" }, 'ELON coordinates'],
    [{ RADESYS: "'GAPPT'" }, 'the frame GAPPT'],
    [{ EQUINOX: 1900 }, 'the frame FK4 1900'],
    [{ EQUINOX: "'unknown'" }, 'EQUINOX = "unknown"'],
    [{ CRVAL1: "'10:00:00'" }, 'CRVAL1 = "10:00:00" is not a number'],
    [{ CRVAL2: 95 }, 'not a latitude'],
    [{ CRPIX1: '' }, 'no CRPIX1'],
    [{ CDELT1: 0 }, 'no pixel size'],
    [{ CUNIT1: "'Hz'" }, 'not an angle'],
    [{ CRPIX1: 1e6 }, 'off the sky'],
  ])('gives none, and says why, for %o', (cards, reason) => {
    const { ra, note } = read(cards);
    expect(ra).toBeUndefined();
    expect(note).toContain(reason);
  });

  it('still knows the pixel size in another projection', () => {
    expect(read(projection('MOL')).pixelArcsec).toBeCloseTo(1.8);
  });

  it('gives the pixel size where the image lies on a wide map', () => {
    const atDec60 = { ...projection('CAR'), CRVAL2: 0, CRPIX2: -119_998 };
    expect(read(atDec60).pixelArcsec).toBeCloseTo(1.8 * Math.SQRT1_2, 4);
  });

  it('follows a CAR map past longitude 180°, both ways', () => {
    const cards = {
      ...shape(8, 3, 3),
      ...SKY,
      ...projection('CAR'),
      CRVAL1: 0,
      CRVAL2: 0,
      CRPIX1: 400_002,
    };
    const { wcs } = openFits(memorySource(primary(cards, Buffer.alloc(9))), {});
    expect(pixelToSky(wcs!, [1, 1])!.ra).toBeCloseTo(200, 4);
    expect(skyToPixel(wcs!, { ra: 200, dec: 0 })![0]).toBeCloseTo(1, 1);
  });
});

describe('the beam', () => {
  const history = [
    'HISTORY AIPS   CLEAN BMAJ=  9.0000E-03 BMIN=  9.0000E-03 BPA=   0.00',
    'HISTORY AIPS   CLEAN BMAJ=  4.0000D-03 BMIN=  1.0000E-03 BPA= -20.50',
    'HISTORY IMAGR BMAJ=  14.4 BMIN=  3.6',
  ];

  it('comes from BMAJ first, then from the last AIPS line', () => {
    expect(read({ BMAJ: 0.001 }, history).beamArcsec).toBeCloseTo(3.6);
    expect(read({ BMAJ: 0 }, history)).toMatchObject({
      beamArcsec: expect.closeTo(7.2),
      beamAngleDegrees: -20.5,
    });
    expect(read({}).beamArcsec).toBeUndefined();
  });
});

it.each([
  ['2019-08-27T15:42:23.957123', '2019-08-27T15:42:23.957Z'],
  ['1997-03-01', '1997-03-01T00:00:00.000Z'],
  ['19970301', '1997-03-01T00:00:00.000Z'],
  ['01/03/97', '1997-03-01T00:00:00.000Z'],
  ['31/02/97', undefined],
  ['spring', undefined],
])('reads the date %s', (text, expected) => {
  expect(read({ 'DATE-OBS': `'${text}'` }).observedAt?.toISOString()).toBe(expected);
});
