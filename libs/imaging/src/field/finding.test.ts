import { describe, expect, it } from 'vitest';
import { Random } from '#detector';
import { simulateNoise } from '#simulator';
import { estimateNoise, writeFits } from '../index.js';
import {
  type Blob,
  draw,
  FIELD_SKY as SKY,
  openField as open,
  places,
} from '../testing/drawn-field.js';

const near = (x: number, y: number) => [expect.closeTo(x, -0.5), expect.closeTo(y, -0.5)];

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

  it('leaves chance neighbours apart in a crowded field', async () => {
    const random = new Random(2);
    // One source to 200 beams, with as many twice as faint as there are brighter ones.
    const blobs = Array.from({ length: 400 }, (): Blob => [
      random.uniform(0, 900),
      random.uniform(0, 900),
      8 / random.uniform(0.03, 1),
    ]);
    const found = await find(900, 900, blobs);
    const within =
      (px: number, [x, y]: Blob) =>
      ([u, v]: readonly [number, number, ...unknown[]]) =>
        Math.hypot(u - x, v - y) < px;
    const apart = blobs.filter((blob) => blobs.filter(within(9, blob)).length === 1);
    const lost = apart.filter((blob) => !found.some(within(1.5, blob)));
    expect(apart.length).toBeGreaterThan(300);
    expect(lost.length / apart.length).toBeLessThan(0.02);
  });

  it('finds a wide ring at 2.5σ as one source', async () => {
    const sky = simulateNoise({ seed: 9, sizePx: 300 });
    const { spread } = estimateNoise(sky);
    const pixels = sky.pixels.map((value, i) => {
      const offRingPx = Math.hypot((i % 300) - 150, Math.floor(i / 300) - 150) - 22;
      return value + 2.5 * spread * 16 ** -((offRingPx / 8) ** 2);
    });
    const targets = await (await open(writeFits({ ...sky, pixels }))).findSources();
    expect(places(targets)).toEqual([[expect.closeTo(150, -1), expect.closeTo(150, -1)]]);
    expect(targets[0].extentPx).toBeGreaterThan(22);
  });

  it("keeps the noise true on a large source, and raises it among a bright one's artefacts", async () => {
    const noiseAt = (x: number, y: number) => (Math.hypot(x - 480, y - 150) < 30 ? 4 : 1);
    const blobs: Blob[] = [
      [180, 150, 30, 60],
      [480, 150, 3000],
    ];
    const targets = await (
      await open(writeFits(draw(600, 300, blobs, noiseAt), SKY))
    ).findSources();
    expect(places(targets)).toEqual([
      [expect.closeTo(180, -1), expect.closeTo(150, -1)],
      near(480, 150),
    ]);
    expect(Math.abs(targets[0].noise! - 1)).toBeLessThan(0.15);
    expect(targets[1].noise).toBeGreaterThan(2.5);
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
