import { deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import snappy from 'snappyjs';
import { describe, expect, it } from 'vitest';
import { describeWith } from '../../../test/support/needs.js';
import { askPython } from '../../../test/support/python.js';
import { DecompressionError, gunzip, inflateRaw, unlz4, unsnappy, unzstd } from './index.js';

type Codec = (bytes: Buffer, maxBytes: number) => Buffer | Promise<Buffer>;

const SEED = { seed: 5, numRuns: 200 };
const noise = Buffer.from(fc.sample(fc.nat(255), { seed: 1, numRuns: 70_000 }));
const original = Buffer.concat([
  noise,
  Buffer.alloc(70_000),
  Buffer.from('lobe '.repeat(999)),
  noise,
]);
const compress = (bytes: Buffer): Buffer => snappy.compress(bytes);

async function expectBoundedAndTough(codec: Codec, packed: Buffer) {
  const attempt = async (bytes: Buffer, maxBytes = original.length) => codec(bytes, maxBytes);
  expect((await attempt(packed)).equals(original)).toBe(true);
  await expect(attempt(packed, original.length - 1)).rejects.toThrow(/decompresses to over/);
  await expect(attempt(packed.subarray(0, -40))).rejects.toThrow(DecompressionError);

  const place = fc.oneof(fc.nat(30), fc.nat(packed.length - 1));
  const edits = fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const mutant = Buffer.from(packed);
    for (const [index, byte] of changes) mutant[index] = byte;
    await attempt(mutant).then(
      ({ length }) => expect(length).toBeLessThanOrEqual(original.length),
      (error) => expect(error).toBeInstanceOf(DecompressionError),
    );
  });
  await fc.assert(property, SEED);
}

it.each([
  ['gzip', gunzip, gzipSync],
  ['deflate', inflateRaw, deflateRawSync],
  ['snappy', unsnappy, compress],
])('reads %s up to a limit, and survives damage', (_, codec, pack) =>
  expectBoundedAndTough(codec, pack(original)),
);

describe('snappy', () => {
  it('undoes another implementation on repetitive bytes', () => {
    const repetitive = fc.uint8Array({ max: 2, maxLength: 3000, size: 'max' });
    const property = fc.property(repetitive, (bytes) =>
      unsnappy(compress(Buffer.from(bytes)), 3000).equals(bytes),
    );
    fc.assert(property, SEED);
  });

  it("reads the chunks of Kafka's Java client", () => {
    const header = Buffer.from('82534e4150505900' + '00000001' + '00000001', 'hex');
    const chunks = ['radio ', 'galaxy'].map((text) => compress(Buffer.from(text)));
    const framed = chunks.flatMap((chunk) => [Buffer.from([0, 0, 0, chunk.length]), chunk]);
    expect(String(unsnappy(Buffer.concat([header, ...framed]), 100))).toBe('radio galaxy');
  });

  it('refuses a literal whose length wraps round to a negative number', () => {
    expect(() => unsnappy(Buffer.from('05fcfaffffff00', 'hex'), 100)).toThrow('damaged');
  });
});

describeWith(['python'], 'against the reference compressors', () => {
  it.each([
    ['lz4', unlz4],
    ['zstd', unzstd],
  ])('reads %s up to a limit, and survives damage', (name, codec) => {
    const statements = `import cramjam\nanswer = bytes(cramjam.${name}.compress(bytes.fromhex(given))).hex()`;
    const packed = Buffer.from(askPython(statements, original.toString('hex')), 'hex');
    return expectBoundedAndTough(codec, packed);
  });
});
