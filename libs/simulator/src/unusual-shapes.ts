import type { Random } from '#detector';
import { type Blob, CENTRE, type Point, stepFrom, tracePlume } from './blobs.js';
import { logNormal, logUniform } from './draws.js';
import { core, hotspotsAndLobes, type Morphology, SIDES } from './ordinary-shapes.js';

/** Both tails swept the same way, from a wide V to a narrow U. */
export function bent(random: Random): Morphology {
  const reachArcsec = logNormal(random, { median: 42, logSigma: 0.4, min: 22, max: 100 });
  const sweepRadians = random.uniform(0.6, 1.6);
  const endSigmaArcsec = reachArcsec * random.uniform(0.08, 0.16);
  const tails = SIDES.flatMap((side) => {
    const sweep = Math.cos(side) * sweepRadians * random.uniform(0.8, 1.2);
    const start = random.uniform(0.5, 1);
    return tracePlume(
      {
        start: CENTRE,
        headingRadians: side + 0.25 * sweep,
        turnRadians: sweep,
        lengthArcsec: reachArcsec * random.uniform(0.8, 1.2),
        sigmaArcsec: [1, endSigmaArcsec],
        brightness: [start, start * logUniform(random, 0.15, 0.6)],
      },
      random,
    );
  });
  return {
    blobs: [core(logUniform(random, 0.1, 1.5)), ...tails],
    peakSnr: logNormal(random, { median: 65, logSigma: 0.7, min: 25, max: 600 }),
  };
}

/** A double with a second pair of wings, from barely above the noise to a third of the peak. */
export function xShaped(random: Random): Morphology {
  const reachArcsec = logNormal(random, { median: 26, logSigma: 0.4, min: 14, max: 65 });
  const peakSnr = logNormal(random, { median: 130, logSigma: 0.8, min: 35, max: 1500 });
  const wingBrightness = logUniform(random, Math.max(7 / peakSnr, 0.02), 0.35);
  const wingRadians = random.pick([-1, 1]) * random.uniform(1.2, 2.2);
  // Wings that leave the lobes, and not the core, make more of a Z than an X.
  const rootArcsec = reachArcsec * random.uniform(0, 0.45);
  const sigmaArcsec = reachArcsec * random.uniform(0.1, 0.17);
  const wings = SIDES.flatMap((side) => {
    const start = wingBrightness * random.uniform(0.7, 1.1);
    return tracePlume(
      {
        start: stepFrom(CENTRE, side, rootArcsec),
        headingRadians: side + wingRadians + random.normal(0, 0.12),
        turnRadians: random.normal(0, 0.3),
        lengthArcsec: reachArcsec * random.uniform(0.55, 1.35),
        sigmaArcsec: [sigmaArcsec, 1.3 * sigmaArcsec],
        brightness: [start, 0.45 * start],
      },
      random,
    );
  });
  return { blobs: [...hotspotsAndLobes(reachArcsec, random), ...wings], peakSnr };
}

/** An uneven ellipse, brighter on one side. */
function loop(centre: Point, radiusArcsec: number, random: Random): Blob[] {
  const sigmaArcsec = radiusArcsec * random.uniform(0.1, 0.22);
  const flattening = random.uniform(0.6, 1);
  const brightSide = random.uniform(0, 2 * Math.PI);
  const contrast = random.uniform(0.2, 0.85);
  const circle = tracePlume(
    {
      start: { x: 0, y: -radiusArcsec },
      headingRadians: 0,
      turnRadians: 2 * Math.PI,
      lengthArcsec: 2 * Math.PI * radiusArcsec,
      sigmaArcsec: [sigmaArcsec, sigmaArcsec],
      brightness: [1, 1],
    },
    random,
  );
  return circle.map(({ x, y, brightness }) => ({
    x: centre.x + x,
    y: centre.y + y * flattening,
    sigmaArcsec,
    brightness: brightness * (1 + contrast * Math.cos(Math.atan2(y, x) - brightSide)),
  }));
}

/** One ring about the host galaxy, or a double whose lobes are both hollow. */
export function ring(random: Random): Morphology {
  const radiusArcsec = logNormal(random, { median: 17, logSigma: 0.35, min: 11, max: 40 });
  const centres =
    random.next() < 0.7
      ? [CENTRE]
      : SIDES.map((side) => stepFrom(CENTRE, side, 1.2 * radiusArcsec));
  return {
    blobs: [
      core(logUniform(random, 0.05, 2)),
      ...centres.flatMap((centre) => loop(centre, radiusArcsec, random)),
    ],
    peakSnr: logNormal(random, { median: 35, logSigma: 0.6, min: 16, max: 300 }),
  };
}
