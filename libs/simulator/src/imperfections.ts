// What a real map adds to a source without making it any less ordinary.
import type { Random } from '#detector';
import type { Raster } from '#imaging';
import { type Blob, CENTRE, stepFrom, turned } from './blobs.js';
import { logNormal, logUniform } from './draws.js';
import { core, SIDES } from './ordinary-shapes.js';
import type { Sampling } from './render.js';

/** Two round or slightly long lobes, one to six beams apart, with the brighter at 1. */
export function plainDouble(random: Random): Blob[] {
  const armArcsec = logUniform(random, 3, 16);
  const sigmaArcsec = random.uniform(0, 3);
  return SIDES.map((side) => ({
    ...stepFrom(CENTRE, side, armArcsec),
    sigmaArcsec,
    brightness: side === 0 ? 1 : logUniform(random, 0.4, 1),
  }));
}

/** A point or, one time in four, a plain double, as bright as a survey's sources are. */
export function fieldSource(x: number, y: number, noiseSpread: number, random: Random): Blob[] {
  const peak = noiseSpread * logNormal(random, { median: 15, logSigma: 1.3, min: 6, max: 2000 });
  const blobs =
    random.next() < 0.75 ? [core(1)] : turned(plainDouble(random), random.uniform(0, Math.PI));
  return blobs.map((blob) => ({
    ...blob,
    x: blob.x + x,
    y: blob.y + y,
    brightness: blob.brightness * peak,
  }));
}

/** Unrelated sources between 2 and 12 beams from the centre. */
export function closeNeighbours(count: number, noiseSpread: number, random: Random): Blob[] {
  return Array.from({ length: count }, () => {
    const { x, y } = stepFrom(
      CENTRE,
      random.uniform(0, 2 * Math.PI),
      Math.sqrt(random.uniform(11 ** 2, 65 ** 2)),
    );
    return fieldSource(x, y, noiseSpread, random);
  }).flat();
}

/** Every pixel of the source gets six fading spokes, or rings of both signs, at `share` of its brightness. */
export function sidelobesOf(blobs: readonly Blob[], share: number, random: Random): Blob[] {
  const firstRadians = random.uniform(0, Math.PI);
  const hasSpokes = random.next() < 0.7;
  const stepArcsec = 2.3;
  // Gaussians one sigma apart add up to a ridge √(2π) times as high as each.
  const level = share / Math.sqrt(2 * Math.PI);
  const pattern = hasSpokes
    ? [0, 1, 2, 3, 4, 5].flatMap((spoke) =>
        Array.from({ length: 50 }, (_, step) => ({
          ...stepFrom(CENTRE, firstRadians + (spoke * Math.PI) / 3, (step + 3) * stepArcsec),
          gain: level * Math.exp(-step / 35),
        })),
      )
    : [8, 14, 20, 26, 32, 38].flatMap((radiusArcsec, ring) => {
        const count = 2 * Math.round((Math.PI * radiusArcsec) / stepArcsec);
        return Array.from({ length: count }, (_, step) => ({
          ...stepFrom(CENTRE, (2 * Math.PI * step) / count, radiusArcsec),
          gain: (ring % 2 ? level : -level) / Math.sqrt(Math.max(ring, 1)),
        }));
      });
  return blobs.flatMap((blob) =>
    pattern.map(({ x, y, gain }) => ({
      ...blob,
      x: blob.x + x,
      y: blob.y + y,
      brightness: blob.brightness * gain,
    })),
  );
}

/** Either a ripple over the whole map, or one ridge that passes the source. */
export function addStripes(
  { width, height, pixels }: Raster,
  amplitude: number,
  sampling: Sampling,
  random: Random,
): void {
  const radians = random.uniform(0, Math.PI);
  const isRipple = random.next() < 0.5;
  const [periodBeams, offsetBeams] = [random.uniform(2, 8), random.uniform(-2, 2)];
  const beamsPerPx = sampling.pixelArcsec / sampling.beamArcsec;
  for (let at = 0; at < pixels.length; at++) {
    const [x, y] = [(at % width) - width / 2, Math.floor(at / width) - height / 2];
    const across = (x * Math.cos(radians) + y * Math.sin(radians)) * beamsPerPx - offsetBeams;
    pixels[at] +=
      amplitude *
      (isRipple ? Math.cos((2 * Math.PI * across) / periodBeams) : 2 ** (-4 * across ** 2));
  }
}
