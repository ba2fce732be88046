// Sizes and brightnesses follow the FRI and FRII sources of FIRST: see docs/evaluation.md.
import type { Random } from '#detector';
import { type Blob, CENTRE, stepFrom, tracePlume } from './blobs.js';
import { logNormal, logUniform } from './draws.js';

/** A source laid along the x axis, and how far its peak stands above the noise. */
export interface Morphology {
  readonly blobs: Blob[];
  readonly peakSnr: number;
}

/** The headings of a source's two sides. */
export const SIDES = [0, Math.PI];

export const core = (brightness: number): Blob => ({ ...CENTRE, sigmaArcsec: 0, brightness });

/** A point, or a source that the beam barely resolves. */
export function compact(random: Random): Morphology {
  const halfLengthArcsec = random.next() < 0.6 ? 0 : random.uniform(0.4, 2);
  return {
    blobs: SIDES.map((side) => ({ ...core(1), ...stepFrom(CENTRE, side, halfLengthArcsec) })),
    peakSnr: logNormal(random, { median: 20, logSigma: 1.5, min: 8, max: 5000 }),
  };
}

/** Edge-darkened: a bright core with jets that widen and fade. */
export function fri(random: Random): Morphology {
  const reachArcsec = logNormal(random, { median: 30, logSigma: 0.55, min: 11, max: 100 });
  const jetBrightness = logUniform(random, 0.25, 2);
  const endSigmaArcsec = (reachArcsec + 14) * logUniform(random, 0.06, 0.2);
  const jets = SIDES.flatMap((side) => {
    const start = jetBrightness * (side === 0 ? 1 : random.uniform(0.4, 1));
    return tracePlume(
      {
        start: stepFrom(CENTRE, side, reachArcsec * random.uniform(0, 0.3)),
        headingRadians: side + random.normal(0, 0.1),
        turnRadians: random.normal(0, 0.55),
        lengthArcsec: reachArcsec * random.uniform(0.6, 1.1),
        sigmaArcsec: [0.45 * endSigmaArcsec, endSigmaArcsec],
        brightness: [start, start * logUniform(random, 0.06, 0.6)],
      },
      random,
    );
  });
  return {
    blobs: [core(1), ...jets],
    peakSnr: logNormal(random, { median: 62, logSigma: 0.85, min: 14, max: 1000 }),
  };
}

/** Two hotspots at `reachArcsec`, each with a lobe that flows back towards a faint core. */
export function hotspotsAndLobes(reachArcsec: number, random: Random): Blob[] {
  const lobeSigmaArcsec = (reachArcsec + 15) * logUniform(random, 0.06, 0.15);
  const lobeBrightness = logUniform(random, 0.2, 1.4);
  const lobeShare = random.uniform(0.45, 0.95);
  const sides = SIDES.flatMap((side) => {
    const heading = side + random.normal(0, 0.06);
    const armArcsec = reachArcsec * random.uniform(0.85, 1.15);
    const tip = stepFrom(CENTRE, heading, armArcsec);
    const brightness = side === 0 ? 1 : logUniform(random, 0.35, 1);
    const lobe = tracePlume(
      {
        start: stepFrom(tip, heading, -0.7 * lobeSigmaArcsec),
        headingRadians: heading + Math.PI,
        turnRadians: random.normal(0, 0.5),
        lengthArcsec: armArcsec * lobeShare,
        sigmaArcsec: [0.7 * lobeSigmaArcsec, lobeSigmaArcsec],
        brightness: [brightness * lobeBrightness, brightness * lobeBrightness * 0.2],
      },
      random,
    );
    return [{ ...tip, sigmaArcsec: 0.6 * lobeSigmaArcsec, brightness }, ...lobe];
  });
  return [core(logUniform(random, 0.01, 0.5)), ...sides];
}

/** Edge-brightened. The smaller ones are the brighter, as their light is less spread out. */
export function frii(random: Random): Morphology {
  const reachArcsec = logNormal(random, { median: 12, logSigma: 1, min: 4, max: 90 });
  const median = 200 * (reachArcsec / 14) ** -1.1;
  return {
    blobs: hotspotsAndLobes(reachArcsec, random),
    peakSnr: logNormal(random, { median, logSigma: 1.2, min: 15, max: 10_000 }),
  };
}
