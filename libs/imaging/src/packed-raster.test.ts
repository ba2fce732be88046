import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packRaster, unpackRaster } from './packed-raster.js';

const rowOf = (values: ArrayLike<number>) => ({
  width: values.length,
  height: 1,
  pixels: Float32Array.from(values),
});

it('loses nothing', () => {
  const value = fc.oneof(
    fc.constant(0),
    fc.float().map((x) => x + 0),
  );
  const property = fc.property(fc.array(value, { maxLength: 200 }), (values) => {
    expect(unpackRaster(packRaster(rowOf(values)))).toEqual(rowOf(values));
  });
  fc.assert(property, { seed: 1 });
});

it('splits runs that are too long to count', () => {
  const raster = rowOf(new Float32Array(300_000).fill(2, 140_000, 280_000));
  expect(
    Buffer.from(unpackRaster(packRaster(raster)).pixels.buffer).equals(
      Buffer.from(raster.pixels.buffer),
    ),
  ).toBe(true);
});

it('keeps its stored layout', () => {
  const raster = { ...rowOf([0, 0, 1, 0]), compass: { north: [0, 1], east: [-1, 0] } as const };
  const stored = '01 04000000 01000000 00000000 0000803f 000080bf 00000000 0200 0100 0000803f';
  expect(packRaster(raster).toString('hex')).toBe(stored.replaceAll(' ', ''));
  expect(unpackRaster(packRaster(raster))).toEqual(raster);
});

it('refuses a newer version and damage', () => {
  const packed = packRaster(rowOf([1, 2]));
  expect(() => unpackRaster(packed.subarray(0, -1))).toThrow('damaged');
  expect(() => unpackRaster(packed.fill(2, 0, 1))).toThrow('version 2');
});
