import { appendFileSync, writeFileSync } from 'node:fs';
import { Random } from '#detector';
import { type Raster, writeFits } from '#imaging';
import { type Shape, simulateNoise, simulateSource } from '#simulator';

const SKY = { centre: { ra: 180, dec: 0 }, pixelArcsec: 1.8, beamArcsec: 5.4 };
const NOISE_JY_PER_BEAM = 0.00016;
const HEADER_BYTES = 2880;
const RADIANS_PER_DEGREE = Math.PI / 180;
/** The field is written in strips of this height, from so many patches of noise and of sources. */
const STRIP_PX = 640;
const NOISE_PATCHES = 7;
const STAMPS = 600;
/** 10,000 sources in 6,400² pixels. */
const PIXELS_PER_SOURCE = 4096;

export interface Placed {
  readonly x: number;
  readonly y: number;
  readonly shape: Shape;
}

/**
 * Writes a FIRST-like field whose sides are multiples of 640 pixels. Its sources lie at random, and
 * one in twenty is a double.
 */
export function writeField(path: string, width: number, height: number): Placed[] {
  const random = new Random(1);
  const patches = Array.from({ length: NOISE_PATCHES }, (_, seed) =>
    simulateNoise({ seed, sizePx: STRIP_PX }),
  );
  const stamps = Array.from({ length: STAMPS }, (_, seed) => stampOf(seed, random));
  const sources = Array.from({ length: (width * height) / PIXELS_PER_SOURCE }, () => ({
    x: random.integer(width),
    y: random.integer(height),
    ...random.pick(stamps),
  }));
  const cards = { NAXIS2: height, CRPIX2: (height + 1) / 2, BUNIT: 'Jy/beam' };
  for (let top = 0; top < height; top += STRIP_PX) {
    const strip = { width, height: STRIP_PX, pixels: new Float32Array(width * STRIP_PX) };
    for (let left = 0; left < width; left += STRIP_PX) add(random.pick(patches), strip, left, 0);
    for (const { x, y, stamp } of sources) {
      add(stamp, strip, x - (stamp.width >> 1), y - (stamp.height >> 1) - top);
    }
    const file = writeFits(strip, { ...SKY, cards });
    if (top === 0) writeFileSync(path, file.subarray(0, HEADER_BYTES));
    appendFileSync(path, file.subarray(HEADER_BYTES, HEADER_BYTES + strip.pixels.byteLength));
  }
  const lastBlockBytes = (4 * width * height) % HEADER_BYTES;
  appendFileSync(path, Buffer.alloc((HEADER_BYTES - lastBlockBytes) % HEADER_BYTES));
  return sources;
}

function stampOf(seed: number, random: Random): { shape: Shape; stamp: Raster } {
  if (seed % 20 === 0) {
    const shape = seed % 40 === 0 ? 'fri' : 'frii';
    return { shape, stamp: simulateSource({ shape, seed, noise: false, sizePx: 151 }) };
  }
  // Counts go as one over the brightness, down to 6σ.
  const peak = (NOISE_JY_PER_BEAM * 6) / random.uniform(0.005, 1);
  const [x, y] = [random.uniform(6.5, 7.5), random.uniform(6.5, 7.5)];
  const beamPx = SKY.beamArcsec / SKY.pixelArcsec;
  const pixels = new Float32Array(15 * 15).map(
    (_, at) => peak * 16 ** -((Math.hypot((at % 15) - x, Math.floor(at / 15) - y) / beamPx) ** 2),
  );
  return { shape: 'compact', stamp: { width: 15, height: 15, pixels } };
}

function add(patch: Raster, strip: Raster, left: number, top: number): void {
  const [first, end] = [Math.max(0, -left), Math.min(patch.width, strip.width - left)];
  for (let y = Math.max(0, -top); y < Math.min(patch.height, strip.height - top); y++) {
    for (let x = first; x < end; x++) {
      strip.pixels[(top + y) * strip.width + left + x] += patch.pixels[y * patch.width + x];
    }
  }
}

/** By the SIN projection about a point on the equator. */
export function catalogueText(sources: Placed[], width: number, height: number): string {
  const radiansPerPixel = (SKY.pixelArcsec / 3600) * RADIANS_PER_DEGREE;
  const rows = sources.map((source) => {
    const x = ((width - 1) / 2 - source.x) * radiansPerPixel;
    const y = (source.y - (height - 1) / 2) * radiansPerPixel;
    const east = Math.atan2(x, Math.sqrt(1 - x ** 2 - y ** 2));
    return `${SKY.centre.ra + east / RADIANS_PER_DEGREE},${Math.asin(y) / RADIANS_PER_DEGREE}`;
  });
  return ['ra,dec', ...rows].join('\n');
}
