// Shapes that training never paints, to show whether an oddity of a new kind is found.
import type { Random } from '#detector';
import { type Blob, CENTRE, type Point, stepFrom, tracePlume } from './blobs.js';
import { logNormal, logUniform } from './draws.js';
import { core, type Morphology, SIDES } from './ordinary-shapes.js';

const peakSnrOf = (random: Random): number =>
  logNormal(random, { median: 45, logSigma: 0.6, min: 20, max: 300 });

/** A filament that the beam does not resolve across. */
function thread(
  start: Point,
  headingRadians: number,
  lengthArcsec: number,
  random: Random,
  turnRadians = 0,
): Blob[] {
  const sigmaArcsec = [1, 1] as const;
  return tracePlume(
    { start, headingRadians, turnRadians, lengthArcsec, sigmaArcsec, brightness: [1, 0.7] },
    random,
  );
}

/** Two thin arms, each wound by half a turn or more, as from a precessing jet. */
export function spiral(random: Random): Morphology {
  const [lengthArcsec, turnRadians] = [random.uniform(60, 110), random.uniform(2.8, 4.2)];
  const arms = SIDES.flatMap((side) => thread(CENTRE, side, lengthArcsec, random, turnRadians));
  return { blobs: [core(1), ...arms], peakSnr: peakSnrOf(random) };
}

/** A thin line with four sharp corners. */
export function zigzag(random: Random): Morphology {
  const [legArcsec, slantRadians] = [random.uniform(30, 50), random.uniform(0.8, 1.2)];
  const blobs = SIDES.flatMap((side) => {
    let at = CENTRE;
    return [0.5, 1, 1].flatMap((share, leg) => {
      const [start, heading] = [at, side + (leg % 2 ? -slantRadians : slantRadians)];
      at = stepFrom(start, heading, share * legArcsec);
      return thread(start, heading, share * legArcsec, random);
    });
  });
  return { blobs, peakSnr: peakSnrOf(random) };
}

/** Three thin jets from one core. */
export function threeArmed(random: Random): Morphology {
  const lengthArcsec = random.uniform(30, 60);
  const arms = [0, 1, 2].flatMap((arm) =>
    thread(
      CENTRE,
      (2 * Math.PI * arm) / 3 + random.normal(0, 0.15),
      lengthArcsec * random.uniform(0.8, 1.2),
      random,
    ),
  );
  return { blobs: [core(1), ...arms], peakSnr: peakSnrOf(random) };
}

/** A thin spine with three or four ribs across it. */
export function ribbed(random: Random): Morphology {
  const [lengthArcsec, ribArcsec] = [random.uniform(60, 100), random.uniform(30, 55)];
  const count = 3 + random.integer(2);
  const ribs = Array.from({ length: count }, (_, rib) => ({
    x: lengthArcsec * (rib / (count - 1) - 0.5),
    y: -ribArcsec / 2,
  })).flatMap((start) => thread(start, Math.PI / 2, ribArcsec, random));
  return {
    blobs: [...thread({ x: -lengthArcsec / 2, y: 0 }, 0, lengthArcsec, random), ...ribs],
    peakSnr: peakSnrOf(random),
  };
}

/** Five to seven broad petals around a core. */
export function rosette(random: Random): Morphology {
  const [count, lengthArcsec] = [5 + random.integer(3), random.uniform(25, 50)];
  const sigmaArcsec = [1, 0.1 * lengthArcsec] as const;
  const petals = Array.from({ length: count }, (_, petal) => (2 * Math.PI * petal) / count).flatMap(
    (headingRadians) =>
      tracePlume(
        {
          start: CENTRE,
          headingRadians,
          turnRadians: 0,
          lengthArcsec,
          sigmaArcsec,
          brightness: [0.4, 1],
        },
        random,
      ),
  );
  return { blobs: [core(1), ...petals], peakSnr: peakSnrOf(random) };
}

/** An odd radio circle: an even ring 12 to 22 beams across, at about three times the noise. */
export function faintCircle(random: Random): Morphology {
  const radiusArcsec = random.uniform(32, 60);
  const sigmaArcsec = radiusArcsec * logUniform(random, 0.1, 0.2);
  const blobs = Array.from({ length: 72 }, (_, step) => ({
    ...stepFrom(CENTRE, (2 * Math.PI * step) / 72, radiusArcsec),
    sigmaArcsec,
    brightness: random.uniform(0.7, 1.3),
  }));
  return { blobs, peakSnr: random.uniform(2.7, 3.6) };
}
