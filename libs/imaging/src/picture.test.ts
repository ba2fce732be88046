import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { encodePng, readImage } from './index.js';

const picture = (samples: Uint8Array | Uint16Array, channels: 1 | 2 | 3 | 4) =>
  sharp(samples, { raw: { width: samples.length / channels, height: 1, channels } });
const pixelsOf = async (bytes: Buffer) => [...(await readImage(bytes)).pixels];

it.each([
  ['8-bit grey', Uint8Array.of(0, 7, 255), 1, 'b-w', [0, 7, 255]],
  ['16-bit grey', Uint16Array.of(1, 257, 65535), 1, 'grey16', [1, 257, 65535]],
  ['8-bit colour', Uint8Array.of(9, 9, 9, 0, 0, 250), 3, 'srgb', [9, 28.5]],
  ['16-bit colour', Uint16Array.of(301, 301, 301, 1000, 0, 0), 3, 'rgb16', [301, 299]],
  ['8-bit grey with transparency', Uint8Array.of(5, 255, 6, 0), 2, 'b-w', [5, NaN]],
  [
    '16-bit colour with transparency',
    Uint16Array.of(5, 5, 5, 65535, 6, 6, 6, 0),
    4,
    'rgb16',
    [5, NaN],
  ],
] as const)('reads a PNG in %s', async (_, samples, channels, space, expected) => {
  const png = await picture(samples, channels)
    .pipelineColourspace(space)
    .toColourspace(space)
    .png()
    .toBuffer();
  expect(await pixelsOf(png)).toEqual(expected);
});

it('reads a PNG with a palette', async () => {
  expect(
    await pixelsOf(
      await picture(Uint8Array.of(0, 100, 255), 1)
        .png({ palette: true })
        .toBuffer(),
    ),
  ).toEqual([0, 100, 255]);
});

it('reads JPEG', async () => {
  const ramp = Uint8Array.from({ length: 16 }, (_, i) => 16 * i);
  const pixels = await pixelsOf(await picture(ramp, 1).jpeg({ quality: 100 }).toBuffer());
  expect(pixels).toEqual([...ramp].map((value) => expect.closeTo(value, -0.5)));
});

it.each(['png', 'jpeg'] as const)('refuses a cut %s', async (format) => {
  const noise = Uint8Array.from({ length: 9000 }, (_, i) => (i * i * 7919) % 251);
  const whole = await picture(noise, 1).toFormat(format).toBuffer();
  await expect(readImage(whole.subarray(0, whole.length - 200))).rejects.toMatchObject({
    kind: 'corrupt',
  });
});

it('refuses a huge PNG by its header', async () => {
  const png = await picture(Uint8Array.of(1), 1).png().toBuffer();
  png.writeUInt32BE(50_000, 16);
  png.writeUInt32BE(50_000, 20);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  await expect(readImage(png)).rejects.toMatchObject({ kind: 'too-large' });
});

it('writes a PNG over the full range, with north up on request', async () => {
  const raster = { width: 2, height: 2, pixels: Float32Array.of(-1, NaN, 0, 4) };
  expect(await pixelsOf(await encodePng(raster))).toEqual([0, 0, 51, 255]);
  expect(await pixelsOf(await encodePng(raster, { northUp: true }))).toEqual([51, 255, 0, 0]);
});
