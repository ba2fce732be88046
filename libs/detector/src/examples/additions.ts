// What is painted onto real sources to make examples. Lengths are pixels at 3 to the beam, and
// brightnesses are shares of the host's peak. None of this is shared with the simulator, so that
// the simulator's sources are an independent check on what is learnt.
import type { Random } from '../random.js';
import type { Ellipse } from '../source/ellipse.js';
import { stepFrom, type Canvas, type Point } from './canvas.js';

type Host = Omit<Ellipse, 'cos' | 'sin'>;

/** Paints an addition, and returns the 3σ level of the noise in which it is to be seen. */
export type Addition = (canvas: Canvas, host: Host, random: Random) => number;

/** Rounded as the recipes of 0.1.0 had it, so that their training gives the same models. */
const BEAM_SIGMA_PX = 1.27;
const SIDES = [1, -1];

const logUniform = (random: Random, low: number, high: number): number =>
  Math.exp(random.uniform(Math.log(low), Math.log(high)));

const headingOf = (host: Host, side: number): number =>
  host.angleRadians + (side > 0 ? 0 : Math.PI);

/** A faint bridge between the lobes, and wings that leave it in opposite directions: an X or a Z. */
export const wings: Addition = (canvas, host, random) => {
  const cut = logUniform(random, 0.008, 0.06);
  const brightness = Math.min(0.35, cut * logUniform(random, 2, 8));
  const reachPx = Math.max(1.25 * host.majorPx, 7);
  const sigmaPx = (1.5 + 0.12 * reachPx) * random.uniform(0.75, 1.3);
  const lengthPx = (6 + 0.7 * reachPx) * random.uniform(0.7, 1.4);
  const rootPx = host.majorPx * random.uniform(0, 0.8);
  const angle = random.pick(SIDES) * random.uniform(1.1, 2.4);
  const turn = random.normal(0, 0.4);
  for (const side of SIDES) {
    const headingRadians = headingOf(host, side);
    const bridge = { start: host, headingRadians, turnRadians: 0, lengthPx: host.majorPx, fade: 0 };
    canvas.stroke(
      { ...bridge, sigmaPx, brightness: brightness * random.uniform(0.3, 1.2) },
      random,
    );
    const wing = {
      start: stepFrom(host, headingRadians, rootPx),
      headingRadians: headingRadians + random.normal(angle, 0.2),
      turnRadians: random.normal(turn, 0.2),
      lengthPx: lengthPx * random.uniform(0.6, 1.2),
      sigmaPx,
      brightness: brightness * random.uniform(0.7, 1.3),
      fade: random.uniform(0.2, 0.6),
    };
    canvas.stroke(wing, random);
  }
  return cut;
};

/** Tails from both ends, swept to the same side. */
export const tails: Addition = (canvas, host, random) => {
  const cut = logUniform(random, 0.05, 0.3);
  const brightness = Math.min(1, cut * logUniform(random, 1.5, 8));
  const sigmaPx = logUniform(random, 1.3, 3);
  const lengthPx = logUniform(random, 7, 28);
  const rootPx = host.majorPx * random.uniform(0.2, 1.3);
  const [angle, turn] = [random.uniform(0.3, 1.3), random.uniform(0, 1.1)];
  const sweep = random.pick(SIDES);
  for (const side of SIDES) {
    const tail = {
      start: stepFrom(host, headingOf(host, side), rootPx),
      headingRadians: headingOf(host, side) + side * sweep * random.normal(angle, 0.25),
      turnRadians: side * sweep * random.normal(turn, 0.3),
      lengthPx: lengthPx * random.uniform(0.5, 1.3),
      sigmaPx,
      brightness: brightness * random.uniform(0.6, 1.3),
      fade: random.uniform(0, 0.7),
    };
    canvas.stroke(tail, random);
  }
  return cut;
};

/** A ring, perhaps broken, around the whole host or around one or both of its lobes. */
export const rings: Addition = (canvas, host, random) => {
  const cut = logUniform(random, 0.02, 0.25);
  const brightness = cut * logUniform(random, 2, 6);
  const inLobes = host.majorPx > 7 && random.next() < 0.5;
  const radiusPx = inLobes
    ? Math.max(4, host.majorPx * random.uniform(0.4, 0.8))
    : logUniform(random, 5, 15);
  for (const side of inLobes ? SIDES.slice(random.integer(2)) : [0]) {
    const centre = stepFrom(host, host.angleRadians, 0.8 * side * host.majorPx);
    const headingRadians = random.uniform(0, 2 * Math.PI);
    const turnRadians = 2 * Math.PI * random.uniform(0.75, 1);
    const ring = {
      start: stepFrom(centre, headingRadians - Math.PI / 2, radiusPx),
      headingRadians,
      turnRadians,
      lengthPx: turnRadians * radiusPx,
      sigmaPx: Math.max(1.5, radiusPx * random.uniform(0.15, 0.3)),
      brightness,
      fade: random.uniform(0, 0.5),
    };
    canvas.stroke(ring, random);
  }
  return cut;
};

/** An unrelated source nearby, which leaves the host as ordinary as it was. */
export const neighbour: Addition = (canvas, host, random) => {
  const place = stepFrom(host, random.uniform(0, 2 * Math.PI), random.uniform(12, 40));
  canvas.spot(place, BEAM_SIGMA_PX * logUniform(random, 1, 1.5), logUniform(random, 0.05, 3));
  return logUniform(random, 0.007, 0.07);
};

/** A point source or a plain double, from faint to very bright. It stands in for its host. */
export const plainSource: Addition = (canvas, host, random) => {
  const armPx = random.next() < 0.2 ? 0 : logUniform(random, 2, 30);
  const sigmaPx = BEAM_SIGMA_PX * random.uniform(1, armPx > 0 ? 3.6 : 1.5);
  for (const side of SIDES) {
    const brightness = side > 0 ? 1 : logUniform(random, 0.3, 1);
    canvas.spot(stepFrom(host, headingOf(host, side), armPx), sigmaPx, brightness);
  }
  return logUniform(random, 0.002, 0.2);
};

/** A broad and patchy cloud on or beside the host, as a halo, a relic or a dying lobe is. */
export const cloud: Addition = (canvas, host, random) => {
  const cut = logUniform(random, 0.01, 0.3);
  const brightness = cut * logUniform(random, 1, 5);
  const radiusPx = logUniform(random, 8, 26);
  const centre = stepFrom(host, random.uniform(0, 2 * Math.PI), radiusPx * random.uniform(0, 0.9));
  const [angle, flattening] = [random.uniform(0, Math.PI), random.uniform(0.4, 1)];
  for (let patch = 0; patch < 14; patch++) {
    const onAxis = stepFrom(centre, angle, random.normal(0, radiusPx / 2));
    const place = stepFrom(
      onAxis,
      angle + Math.PI / 2,
      random.normal(0, (flattening * radiusPx) / 2),
    );
    canvas.spot(
      place,
      radiusPx * logUniform(random, 0.12, 0.4),
      brightness * random.uniform(0.2, 0.6),
    );
  }
  return cut;
};

/** Points and plain doubles that lie close together by chance. They stand in for their host. */
export const chanceGroup: Addition = (canvas, host, random) => {
  for (let left = 2 + random.integer(3), px = 0; left > 0; left--, px = random.uniform(3, 16)) {
    const place = stepFrom(host, random.uniform(0, 2 * Math.PI), px);
    const [heading, brightness] = [
      random.uniform(0, Math.PI),
      px === 0 ? 1 : logUniform(random, 0.05, 1),
    ];
    const armPx = random.next() < 0.5 ? 0 : logUniform(random, 1.5, 9);
    const sigmaPx = BEAM_SIGMA_PX * (armPx > 0 ? random.uniform(1, 1.8) : 1);
    for (const side of SIDES)
      canvas.spot(stepFrom(place, heading, side * armPx), sigmaPx, brightness);
  }
  return logUniform(random, 0.005, 0.2);
};

/** Two lobes or jets that leave their core at an angle. They stand in for their host. */
export const bentPair: Addition = (canvas, host, random) => {
  const [lengthPx, sigmaPx] = [logUniform(random, 6, 30), logUniform(random, 1.3, 2.6)];
  const [angle, turn] = [random.uniform(0.2, 0.9), random.uniform(0, 0.9)];
  const [gapPx, fade] = [lengthPx * random.uniform(0, 0.4), random.uniform(0, 0.8)];
  canvas.spot(host, BEAM_SIGMA_PX, logUniform(random, 0.1, 1.5));
  for (const side of SIDES) {
    const headingRadians = headingOf(host, side) + side * angle;
    const start = stepFrom(host, headingRadians, gapPx);
    const brightness = random.uniform(0.5, 1);
    canvas.stroke(
      {
        start,
        headingRadians,
        turnRadians: side * turn,
        lengthPx: (lengthPx - gapPx) * random.uniform(0.7, 1.2),
        sigmaPx,
        brightness,
        fade,
      },
      random,
    );
  }
  return logUniform(random, 0.02, 0.25);
};

/** A few filaments that wander at random, each from somewhere on the one before. */
export const filaments: Addition = (canvas, host, random) => {
  let start: Point = host;
  for (let left = 3 + random.integer(3); left > 0; left--) {
    const [headingRadians, turnRadians] = [random.uniform(0, 2 * Math.PI), random.normal(0, 1.2)];
    const [lengthPx, sigmaPx] = [logUniform(random, 12, 36), logUniform(random, 1.3, 2.2)];
    canvas.stroke(
      {
        start,
        headingRadians,
        turnRadians,
        lengthPx,
        sigmaPx,
        brightness: random.uniform(0.4, 1),
        fade: 0.3,
      },
      random,
    );
    const along = random.uniform(0.2, 1);
    start = stepFrom(start, headingRadians + (along * turnRadians) / 2, 0.9 * along * lengthPx);
  }
  return logUniform(random, 0.02, 0.25);
};
