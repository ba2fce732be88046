import type { Random } from '#detector';

export const FIRST_BEAM_ARCSEC = 5.4;
const SIGMAS_PER_FWHM = 2 * Math.sqrt(2 * Math.LN2);
const FIRST_BEAM_SIGMA_ARCSEC = FIRST_BEAM_ARCSEC / SIGMAS_PER_FWHM;
const CLIMB_STEPS = 10;

/** Arcseconds from the cutout's centre, along its columns and rows. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A round Gaussian. Sources are sums of these, since a beam only makes each one wider. */
export interface Blob extends Point {
  /** Standard deviation on the sky, before any beam. */
  readonly sigmaArcsec: number;
  /** Peak as FIRST would see it, relative to the source's other blobs. */
  readonly brightness: number;
}

/** A jet, lobe, tail or wing. Pairs hold the value at its start and at its end. */
export interface Plume {
  readonly start: Point;
  readonly headingRadians: number;
  readonly turnRadians: number;
  readonly lengthArcsec: number;
  readonly sigmaArcsec: readonly [number, number];
  readonly brightness: readonly [number, number];
}

export const CENTRE: Point = { x: 0, y: 0 };

export const seenSigmaArcsec = (sigmaArcsec: number, beamArcsec = FIRST_BEAM_ARCSEC): number =>
  Math.hypot(sigmaArcsec, beamArcsec / SIGMAS_PER_FWHM);

export const stepFrom = (from: Point, headingRadians: number, arcsec: number): Point => ({
  x: from.x + arcsec * Math.cos(headingRadians),
  y: from.y + arcsec * Math.sin(headingRadians),
});

export const turned = (blobs: readonly Blob[], radians: number): Blob[] =>
  blobs.map((blob) => ({
    ...blob,
    ...stepFrom(CENTRE, Math.atan2(blob.y, blob.x) + radians, Math.hypot(blob.x, blob.y)),
  }));

/** Blobs along a plume, close enough to merge, and scattered a little so that it looks lumpy. */
export function tracePlume(plume: Plume, random: Random): Blob[] {
  const { lengthArcsec, sigmaArcsec: sigmas, brightness: levels } = plume;
  const blobs: Blob[] = [];
  let at = plume.start;
  for (let along = 0; along < 1;) {
    const sigmaArcsec = sigmas[0] + (sigmas[1] - sigmas[0]) * along;
    const ridge = levels[0] * (levels[1] / levels[0]) ** along * Math.exp(random.normal(0, 0.5));
    const { x, y } = stepFrom(at, random.uniform(0, 2 * Math.PI), 0.7 * sigmaArcsec);
    // Gaussians one sigma apart add up to a ridge √(2π) times as high as each.
    blobs.push({ x, y, sigmaArcsec, brightness: ridge / Math.sqrt(2 * Math.PI) });

    const stepArcsec = Math.hypot(sigmaArcsec, FIRST_BEAM_SIGMA_ARCSEC);
    const halfway = along + stepArcsec / lengthArcsec / 2;
    at = stepFrom(at, plume.headingRadians + plume.turnRadians * halfway, stepArcsec);
    along += stepArcsec / lengthArcsec;
  }
  return blobs;
}

/** The brightness at a point, and the next point on the way up to a peak (mean shift). */
function climb(blobs: readonly Blob[], from: Point): Point & { brightness: number } {
  let [brightness, pull, x, y] = [0, 0, 0, 0];
  for (const blob of blobs) {
    const variance = blob.sigmaArcsec ** 2 + FIRST_BEAM_SIGMA_ARCSEC ** 2;
    const squaredDistance = (from.x - blob.x) ** 2 + (from.y - blob.y) ** 2;
    const light = blob.brightness * Math.exp(-squaredDistance / (2 * variance));
    brightness += light;
    pull += light / variance;
    x += (blob.x * light) / variance;
    y += (blob.y * light) / variance;
  }
  return { x: x / pull, y: y / pull, brightness };
}

/** Scales a source so that its brightest point, as FIRST would see it, has the given value. */
export function withPeak(blobs: readonly Blob[], peak: number): Blob[] {
  let top = blobs
    .map((blob) => climb(blobs, blob))
    .reduce((best, step) => (step.brightness > best.brightness ? step : best));
  for (let step = 0; step < CLIMB_STEPS; step++) top = climb(blobs, top);
  return blobs.map((blob) => ({ ...blob, brightness: (blob.brightness * peak) / top.brightness }));
}
