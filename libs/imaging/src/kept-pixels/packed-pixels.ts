// Little-endian: a version byte, the length of the facts (uint32), the facts as JSON, then the
// coded pixels.
import { ImageError } from '../image-error.js';
import { checkImageSize } from '../limits.js';
import type { BeamOrigin, Raster, SkyImage } from '../raster.js';
import { overlap, type Region, wholeOf } from '../region.js';
import { decodePixels, encodePixels, MOST_STEPS, peakOf } from './pixel-codec.js';
import { reframe } from './reframe.js';

const VERSION = 1;
const FACTS_OFFSET = 5;

/** Rounding to an eighth of the noise adds 0.07% to the noise. Rounding to all of it adds 4%. */
const FINE_STEP_IN_NOISE = 1 / 8;
const COARSE_STEP_IN_NOISE = 1;
/** Stands for the noise of an image that has none: below any level that a recipe cuts at. */
const NOISELESS_IN_PEAKS = 2 ** -9;
/** If one source in five is this large and the rest are points, the mean is under 10 kB. */
const MOST_BYTES = 28_000;
/** Noise takes more than a bit a pixel even in coarse steps, so more pixels could not fit. */
const MOST_PIXELS = MOST_BYTES * 8;
/** In fine steps it takes a little over four bits. */
const MOST_FINE_PIXELS = MOST_BYTES * 1.75;

/** The side of a point source's region, at three pixels to a beam. */
const POINT_REGION_PX = 32;

/** What the detector made of an image. An assessment has these fields. */
export interface Findings {
  /** By default the whole image. */
  readonly region?: Region | null;
  readonly noise?: number | null;
  readonly beamArcsec?: number;
  readonly beamFrom?: BeamOrigin | null;
}

/** A source's own pixels, in the unit of the image that they came from. */
export interface KeptImage extends SkyImage {
  /** Every pixel was rounded to a multiple of this. */
  readonly step: number;
  /** How many pixels of the original image make one side of a pixel. */
  readonly binning: number;
}

/**
 * The part of an image that holds its source, with all that is known of it, in a few kilobytes.
 * A source too large for that loses the sky around it, is rounded more coarsely, and is at last
 * averaged into larger pixels.
 */
export function packPixels(image: SkyImage, findings: Findings = {}): Buffer {
  const region = overlap(findings.region ?? wholeOf(image), wholeOf(image));
  const known = {
    ...image,
    noise: findings.noise ?? image.noise,
    beamArcsec: image.beamArcsec ?? (findings.beamFrom ? findings.beamArcsec : undefined),
    beamFrom: image.beamFrom ?? findings.beamFrom ?? undefined,
  };
  const withSky = withMargin(region, image);
  let packed =
    areaOf(withSky) > areaOf(region) ? fitted(known, withSky, 1, [FINE_STEP_IN_NOISE]) : undefined;
  let binning = Math.max(1, Math.ceil(Math.sqrt(areaOf(region) / MOST_PIXELS)));
  while (!packed)
    packed = fitted(known, region, binning++, [FINE_STEP_IN_NOISE, COARSE_STEP_IN_NOISE]);
  return packed;
}

const areaOf = ({ width, height }: Region): number => width * height;

/**
 * Another recipe may measure the sky's level elsewhere, or find lobes that this one left out. A
 * point needs no room for that, and a source twice as wide gets a margin as wide as itself.
 */
function withMargin(region: Region, image: Raster): Region {
  const { left, top, width, height } = region;
  for (let margin = 2 * (Math.max(width, height) - POINT_REGION_PX); margin > 0; margin >>= 1) {
    const sides = { width: width + 2 * margin, height: height + 2 * margin };
    const wider = overlap({ left: left - margin, top: top - margin, ...sides }, wholeOf(image));
    if (areaOf(wider) <= MOST_FINE_PIXELS) return wider;
  }
  return region;
}

/** In the first of these steps with which it fits, if any. */
function fitted(
  image: SkyImage,
  region: Region,
  binning: number,
  stepsInNoise: readonly number[],
): Buffer | undefined {
  const raster = reframe(image, region, binning);
  const peak = peakOf(raster);
  const noise = image.noise || noiseBetweenNeighbours(raster) || NOISELESS_IN_PEAKS * peak || 1;
  for (const share of stepsInNoise) {
    const step = Math.max(share * noise, peak / MOST_STEPS);
    const coded = encodePixels(raster, step);
    if (coded.length <= MOST_BYTES)
      return joined({ ...raster, pixels: undefined, step, binning }, coded);
  }
  return undefined;
}

const NOISE_SAMPLES = 500;
/** The median difference between two independent Gaussian values, in standard deviations. */
const MEDIAN_DIFFERENCE = 0.954;

/** Too low where the beam spans several pixels, which errs towards finer steps. */
function noiseBetweenNeighbours({ pixels }: Raster): number {
  const differences: number[] = [];
  const stride = Math.ceil(pixels.length / NOISE_SAMPLES) | 1;
  for (let i = 1; i < pixels.length; i += stride) {
    const difference = Math.abs(pixels[i] - pixels[i - 1]);
    if (Number.isFinite(difference)) differences.push(difference);
  }
  return (Float64Array.from(differences).sort()[differences.length >> 1] ?? 0) / MEDIAN_DIFFERENCE;
}

function joined(facts: Omit<KeptImage, 'pixels'> & { pixels: undefined }, coded: Buffer): Buffer {
  const json = Buffer.from(JSON.stringify(facts));
  const start = Buffer.alloc(FACTS_OFFSET, VERSION);
  start.writeUInt32LE(json.length, 1);
  return Buffer.concat([start, json, coded]);
}

/** Throws ImageError. */
export function unpackPixels(packed: Uint8Array): KeptImage {
  const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  if (bytes[0] > VERSION) {
    const message = `the kept pixels have version ${bytes[0]}, and this release reads ${VERSION}; upgrade oddlobe`;
    throw new ImageError('unsupported', message);
  }
  try {
    const end = FACTS_OFFSET + bytes.readUInt32LE(1);
    const facts = JSON.parse(bytes.toString('utf8', FACTS_OFFSET, end)) as KeptImage;
    checkImageSize(facts.width, facts.height);
    const pixels = decodePixels(bytes.subarray(end), facts);
    return { ...facts, pixels, observedAt: facts.observedAt && new Date(facts.observedAt) };
  } catch {
    throw new ImageError('corrupt', 'the kept pixels are damaged');
  }
}
