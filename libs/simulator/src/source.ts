import { Random } from '#detector';
import { estimateNoise, type Raster, type SkyImage, type SkyPosition } from '#imaging';
import {
  type Blob,
  CENTRE,
  FIRST_BEAM_ARCSEC,
  seenSigmaArcsec,
  stepFrom,
  turned,
  withPeak,
} from './blobs.js';
import { logNormal } from './draws.js';
import {
  addStripes,
  closeNeighbours,
  fieldSource,
  plainDouble,
  sidelobesOf,
} from './imperfections.js';
import { correlatedNoise, NOISE_JY_PER_BEAM } from './noise.js';
import { faintCircle, ribbed, rosette, spiral, threeArmed, zigzag } from './novel-shapes.js';
import { compact, core, fri, frii, type Morphology } from './ordinary-shapes.js';
import { paint, type Sampling } from './render.js';
import { bent, ring, xShaped } from './unusual-shapes.js';

const FIRST_PIXEL_ARCSEC = 1.8;
const FIELD_ARCSEC = 270;

const MORPHOLOGIES = {
  compact,
  double: (random: Random): Morphology => ({ ...compact(random), blobs: plainDouble(random) }),
  fri,
  frii,
  bent,
  'x-shaped': xShaped,
  ring,
  'faint-circle': faintCircle,
  spiral,
  zigzag,
  'three-armed': threeArmed,
  ribbed,
  rosette,
};

export type Shape = keyof typeof MORPHOLOGIES;

export interface NoiseOptions {
  readonly seed: number;
  /** FIRST's 1.8″ by default. */
  readonly pixelArcsec?: number;
  /** FIRST's 5.4″ by default. */
  readonly beamArcsec?: number;
  /** By default as many as cover 270″, which is 150 of FIRST's pixels. */
  readonly sizePx?: number;
  readonly position?: SkyPosition;
}

/** The shape and the seed decide the source. Every other option shows that same source. */
export interface SourceOptions extends NoiseOptions {
  readonly shape: Shape;
  /** The peak over the noise. By default it is drawn as FIRST has it for the shape. */
  readonly peakSnr?: number;
  /** From the columns towards the rows. Drawn by default. */
  readonly angleDegrees?: number;
  /** Adds an unrelated point source, 40″ to 125″ from the centre. */
  readonly neighbour?: boolean;
  /** Adds this many unrelated points and doubles, 2 to 12 beams from the centre. */
  readonly closeNeighbours?: number;
  /** Gives the source sidelobes of this share of its brightness. */
  readonly sidelobes?: number;
  /** Adds stripes this many times as high as the noise. */
  readonly stripeSigmas?: number;
  /** Makes the source this many times as large, at the same surface brightness. */
  readonly magnification?: number;
  /** False for none, or a map to add the source to, which then sets the size and the noise level. */
  readonly noise?: false | Raster;
}

const samplingOf = (options: NoiseOptions): Sampling => ({
  pixelArcsec: options.pixelArcsec ?? FIRST_PIXEL_ARCSEC,
  beamArcsec: options.beamArcsec ?? FIRST_BEAM_ARCSEC,
});

const sizePxOf = (options: NoiseOptions): number =>
  options.sizePx ?? Math.round(FIELD_ARCSEC / samplingOf(options).pixelArcsec);

/** A cutout of empty sky, in Jy per beam. */
export function simulateNoise(options: NoiseOptions): SkyImage {
  const sampling = samplingOf(options);
  const noise = correlatedNoise(sizePxOf(options), sampling, new Random(options.seed).fork());
  return { ...noise, ...sampling, unitJyPerBeam: 1, centre: options.position };
}

function background(options: SourceOptions): { raster: Raster; spread: number } {
  const { noise } = options;
  if (noise === undefined) return { raster: simulateNoise(options), spread: NOISE_JY_PER_BEAM };
  if (noise === false) {
    const sizePx = sizePxOf(options);
    const raster = { width: sizePx, height: sizePx, pixels: new Float32Array(sizePx ** 2) };
    return { raster, spread: NOISE_JY_PER_BEAM };
  }
  const { spread } = estimateNoise(noise);
  if (!(spread > 0))
    throw new RangeError('The map given as noise has no noise to scale a source by');
  const raster = { width: noise.width, height: noise.height, pixels: noise.pixels.slice() };
  return { raster, spread };
}

function unrelatedNeighbour(noiseSpread: number, random: Random): Blob {
  const peakSnr = logNormal(random, { median: 12, logSigma: 1.3, min: 6, max: 1000 });
  // The root spreads neighbours evenly over the area.
  const distanceArcsec = Math.sqrt(random.uniform(40 ** 2, 125 ** 2));
  const place = stepFrom(CENTRE, random.uniform(0, 2 * Math.PI), distanceArcsec);
  return { ...core(peakSnr * noiseSpread), ...place };
}

/** A FIRST-like cutout with one source at its centre. */
export function simulateSource(options: SourceOptions): SkyImage {
  const random = new Random(options.seed);
  const morphology = MORPHOLOGIES[options.shape](random);
  const drawnDegrees = random.uniform(0, 360);
  const { peakSnr = morphology.peakSnr, angleDegrees = drawnDegrees } = options;

  const { raster, spread } = background(options);
  const { magnification: times = 1 } = options;
  const magnified = morphology.blobs.map((blob) => ({
    ...blob,
    x: blob.x * times,
    y: blob.y * times,
    sigmaArcsec: times > 1 ? seenSigmaArcsec(blob.sigmaArcsec) * times : blob.sigmaArcsec,
  }));
  const blobs = withPeak(magnified, peakSnr * spread);
  if (options.sidelobes) blobs.push(...sidelobesOf(blobs, options.sidelobes, random));
  blobs.push(...closeNeighbours(options.closeNeighbours ?? 0, spread, random));
  if (options.neighbour) blobs.push(unrelatedNeighbour(spread, random));
  const sampling = samplingOf(options);
  paint(raster, turned(blobs, (angleDegrees * Math.PI) / 180), sampling);
  if (options.stripeSigmas) addStripes(raster, options.stripeSigmas * spread, sampling, random);
  return { ...raster, ...sampling, unitJyPerBeam: 1, centre: options.position };
}

/** A field of points and plain doubles, strewn at random with one to this many beam areas. */
export function simulateField(
  options: NoiseOptions & { readonly beamsPerSource: number },
): SkyImage {
  const field = simulateNoise(options);
  const sampling = samplingOf(options);
  const random = new Random(options.seed);
  const sideArcsec = field.width * sampling.pixelArcsec;
  const beamArea = 2 * Math.PI * seenSigmaArcsec(0, sampling.beamArcsec) ** 2;
  const anywhere = (): number => random.uniform(-sideArcsec / 2, sideArcsec / 2);
  for (let left = sideArcsec ** 2 / beamArea / options.beamsPerSource; left >= 1; left--) {
    paint(field, fieldSource(anywhere(), anywhere(), NOISE_JY_PER_BEAM, random), sampling);
  }
  return field;
}
