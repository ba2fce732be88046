import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '#detector';
import { kernel } from '../kernel.js';
import { decodePixels, encodePixels } from './pixel-codec.js';

function deflated(bytes: Uint8Array) {
  return kernel.use(() => {
    const { run, arena } = kernel;
    const input = new Int32Array(2 + (bytes.length >> 2)).fill(bytes.length, 0, 1);
    new Uint8Array(input.buffer).set(bytes, 4);
    const output = run.deflate(arena.copyIn(input));
    return Buffer.from(arena.view(Uint8Array, output + 4, arena.wordAt(output, 0)));
  });
}

const comesBack = (bytes: Buffer) => inflateRawSync(deflated(bytes)).equals(bytes);

describe("the kernel's deflate", () => {
  it('is read by zlib, for any mix of noise and runs', () => {
    const random = new Random(1);
    for (let round = 0; round < 500; round++) {
      const spread = 2 ** random.integer(9);
      const piece = () =>
        random.integer(2) === 0
          ? Buffer.alloc(1 + random.integer(2 ** random.integer(11)), random.integer(spread))
          : Uint8Array.from({ length: 1 + random.integer(300) }, () => random.normal(0, spread));
      const bytes = Buffer.concat(Array.from({ length: 1 + random.integer(12) }, piece));
      expect(comesBack(bytes), `round ${round}`).toBe(true);
    }
  });

  it('ends a run of any length with the bytes', () => {
    const lengths = Array.from({ length: 540 }, (_, i) => 540 - i);
    expect(lengths.filter((length) => !comesBack(Buffer.alloc(length, 7)))).toEqual([]);
  });

  it('keeps its codes within 15 bits when counts grow as Fibonacci numbers', () => {
    const counts = [1, 2];
    while (counts.length < 25) counts.push(counts.at(-1)! + counts.at(-2)!);
    const bytes = Buffer.concat(counts.map((count, value) => Buffer.alloc(count, value)));
    expect(comesBack(Buffer.from(new Random(2).shuffled([...bytes])))).toBe(true);
  });
});

describe('coded pixels', () => {
  const frame = { width: 120, height: 120, step: 1 / 8 };
  const random = new Random(3);
  const noise = Float32Array.from({ length: 120 * 120 }, () => random.normal());
  const byZlib = (coded: Buffer) =>
    deflateRawSync(inflateRawSync(coded), { strategy: constants.Z_RLE });

  it.each([
    ['noise', noise],
    ['half blanks', noise.slice().fill(NaN, 7200)],
  ])("of %s are about zlib's size, and read the same from it", (_name, pixels) => {
    const coded = encodePixels({ ...frame, pixels }, frame.step);
    expect(coded.length).toBeLessThan(1.02 * byZlib(coded).length);
    expect(decodePixels(byZlib(coded), frame)).toEqual(decodePixels(coded, frame));
  });
});
