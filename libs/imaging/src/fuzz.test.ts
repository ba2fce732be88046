import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ImageError, MAX_IMAGE_PIXELS, readImage } from './index.js';
import { fixture, floats, primary, shape, SKY } from './testing/fits-file.js';

// For a longer run: ODDLOBE_FUZZ_RUNS=40000 ODDLOBE_FUZZ_SEED=2 npx vitest run THIS_FILE
const RUNS = Number(process.env.ODDLOBE_FUZZ_RUNS ?? 5000);
const SEED = Number(process.env.ODDLOBE_FUZZ_SEED ?? 1);

const sky = {
  ...SKY,
  PC1_2: 0.1,
  PV2_1: 0,
  EQUINOX: 1950,
  BMAJ: 0.001,
  A_ORDER: 2,
  A_2_0: 1e-5,
  'DATE-OBS': "'01/03/97'",
};
const originals = [
  primary({ ...shape(-32, 3, 3, 1, 1), ...sky }, floats([1, 2, 3, 4, 5, 6, 7, 8, 9])),
  primary({ ...shape(64, 2, 2, 2), BSCALE: 1, BZERO: 2, BLANK: 0 }, Buffer.alloc(64, 1)),
  ...['rice-int16', 'rice-dithered', 'gzip2-float64'].map(fixture),
];

// prettier-ignore
const VALUES = [
  '', '0', '1', '2', '3', '4', '8', '16', '32', '64', '-1', '-32', '-64', '0.5', '999', '4096', '65536',
  '2147483648', '9007199254740991', '1E308', '-1D-320', '1E999', 'T', 'F', "'", "'IMAGE'", "'TABLE'",
  "'GZIP_1'", "'GZIP_2'", "'RICE_1'", "'NOCOMPRESS'", "'NONE'", "'1QB'", "'1PJ'", "'1PX'", "'1P'", "'8A'",
  "'0D'", "'2E'", "'1K'", "'ZSCALE'", "'ZBLANK'", "'UNCOMPRESSED_DATA'", "'DEC--NCP'", "'GLON-TAN'",
];
const KEYWORDS = [
  'END',
  'NAXIS3',
  'ZNAXIS3',
  'ZTILE3',
  'THEAP',
  'GCOUNT',
  'GROUPS',
  'ZBLANK',
  'ZSCALE',
  'BZERO',
  'CD1_1',
];

/** Blind mutations would mostly land on padding, so these aim at cards and at bytes in use. */
function placesIn(bytes: Buffer) {
  const cards = [...bytes.toString('latin1').matchAll(/[A-Z][\w -]{7}= /g)].map(
    ({ index }) => index,
  );
  const used = [...bytes.keys()].filter((at) => bytes[at] !== 32 && (bytes[at] || bytes[at + 3]));
  return { card: fc.constantFrom(...cards), byte: fc.constantFrom(...used) };
}

function mutantsOf(original: Buffer) {
  const { card, byte } = placesIn(original);
  const edit = fc.oneof(
    {
      weight: 3,
      arbitrary: fc.tuple(
        card.map((at) => at + 10),
        fc.constantFrom(...VALUES).map((value) => value.padEnd(70)),
      ),
    },
    {
      weight: 1,
      arbitrary: fc.tuple(
        card,
        fc.constantFrom(...KEYWORDS).map((keyword) => keyword.padEnd(8)),
      ),
    },
    {
      weight: 2,
      arbitrary: fc.tuple(
        byte,
        fc.nat(255).map((code) => String.fromCharCode(code)),
      ),
    },
  );
  const cut = fc.oneof(
    { weight: 9, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary: byte },
  );
  return fc
    .record({ edits: fc.array(edit, { minLength: 1, maxLength: 4 }), cut, wrapping: fc.nat(19) })
    .map(({ edits, cut, wrapping }) => {
      const mutant = Buffer.from(original);
      for (const [at, text] of edits) mutant.write(text, at, 'latin1');
      return (wrapping === 19 ? gzipSync(mutant) : mutant).subarray(0, cut);
    });
}

it(
  'answers any damaged FITS file with a sound image or an ImageError',
  { timeout: 0 },
  async () => {
    const outcomes = new Set<string>();
    const property = fc.asyncProperty(fc.oneof(...originals.map(mutantsOf)), async (bytes) => {
      const image = await readImage(bytes, { plane: 0 }).catch((error: unknown) => {
        if (!(error instanceof ImageError)) throw error;
        outcomes.add(error.kind);
      });
      if (!image) return;
      outcomes.add('read');
      const { width, height, pixels, centre, compass, pixelArcsec = 1, beamArcsec = 1 } = image;
      expect(pixels.length).toBe(width * height);
      expect(pixels.length).toBeLessThanOrEqual(MAX_IMAGE_PIXELS);
      expect(pixels.some((value) => Math.abs(value) === Infinity)).toBe(false);
      const numbers = [
        centre?.ra,
        centre?.dec,
        compass?.north,
        compass?.east,
        1 / pixelArcsec,
        pixelArcsec,
        1 / beamArcsec,
      ];
      expect(
        numbers.flat().filter((value) => !Number.isFinite(value ?? 0)),
        numbers.join(),
      ).toEqual([]);
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
    expect([...outcomes].sort()).toEqual([
      'corrupt',
      'not-an-image',
      'read',
      'too-large',
      'truncated',
      'unsupported',
    ]);
  },
);
