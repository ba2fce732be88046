// Which islands make up the galaxy at a position. Unrelated sources are mostly small and lie anywhere,
// while a galaxy's parts are resolved, and lie along its axis or on both sides of its host.
import { overlap, type PixelPosition, widen } from '#imaging';
import { BEAM_PX, BEAM_SIGMA_PX } from './beam.js';
import type { Ellipse } from './ellipse.js';
import { Emission } from './emission.js';
import type { Part } from './parts.js';

/** Parts by their `beams`: a point, then a blob such as a small lobe, then an extended one. */
const LEAST_BEAMS = { resolved: 1.4, extended: 3, large: 6 };
/** A part is at the position within the first, and is taken for want of another within the second. */
const POSITION_REACH_PX = { sure: 1.5 * BEAM_PX, last: 4 * BEAM_PX };
const LINKING_GAP_PX = 3 * BEAM_PX;
const LONGEST_GAP_PX = 6 * BEAM_PX;
/** Of an unrelated source within that gap. It is 2% in FIRST, and about half in NVSS. */
const CROWDED_CHANCE = 0.1;
/** Few galaxies have lobes that differ by more than this. */
const LOBES = { armRatio: 2.5, fluxRatio: 15, leastShareOfCore: 0.1 };
/** The cosine of the angle at the host: small parts must be in line, and extended ones may be bent. */
const MAX_COSINE = { straight: -0.9, bent: -0.2 };
/** How far from their host two points may lie and still be hotspots. */
const LONGEST_BARE_ARM_PX = 8 * BEAM_PX;

const isResolved = ({ beams, ellipse, blurring }: Part): boolean =>
  beams > LEAST_BEAMS.resolved * blurring || ellipse.majorPx > 1.4 * BEAM_SIGMA_PX * blurring;
const isExtended = ({ beams, blurring }: Part): boolean => beams > LEAST_BEAMS.extended * blurring;
const isDiffuse = ({ beams }: Part): boolean => beams > LEAST_BEAMS.large;
/** Unlike a point or a plain double, which a chance neighbour nearly always is. */
const isLarge = (part: Part): boolean => isDiffuse(part) || part.ellipse.majorPx > 2 * BEAM_PX;
const isCentredOn = ({ ellipse }: Part, [x, y]: PixelPosition): boolean =>
  Math.hypot(ellipse.x - x, ellipse.y - y) < BEAM_PX;
/** The length of a uniform bar with the same spread. */
const lengthPx = ({ majorPx }: Ellipse): number => Math.sqrt(12) * majorPx;

/**
 * How much a neighbour must prove. In a `crowded` sky a point is taken for a source of its own. A
 * `wary` grouping does the same, and takes in no part off the axis unless it is large.
 */
export type Caution = 'sparse' | 'crowded' | 'wary';

/** For a sky of this area. A small frame cannot show that it is sparse. */
export function cautionFor(parts: readonly Part[], areaPx: number): Caution {
  const chanceOfNeighbour = ((parts.length - 1) * Math.PI * LONGEST_GAP_PX ** 2) / areaPx;
  return chanceOfNeighbour < CROWDED_CHANCE ? 'sparse' : 'crowded';
}

/** Empty if no source is there. */
export function groupAt(parts: readonly Part[], target: PixelPosition, caution: Caution): Part[] {
  const isWary = caution === 'wary';
  if (parts.length === 0) return [];
  const gapsPx = parts.map(({ emission }) => emission.distanceTo(target));
  const gapPx = Math.min(...gapsPx);
  const nearest = parts[gapsPx.indexOf(gapPx)];
  const seeds = gapPx <= POSITION_REACH_PX.sure ? [nearest] : [];
  if (seeds.length === parts.length) return seeds;
  seeds.push(...parts.filter((part) => !seeds.includes(part) && surrounds(part, target)));

  const group = new Set([...seeds, ...lobePair(parts, seeds, target, isWary)]);
  const isNear = gapPx <= POSITION_REACH_PX.last || spans(nearest.ellipse, target);
  if (group.size === 0 && isNear) group.add(nearest);
  for (let size = 0; group.size > size;) {
    size = group.size;
    if (size === parts.length) break;
    const members = [...group];
    const body = emissionOfAll(members).ellipse;
    const isLonePoint =
      caution !== 'sparse' &&
      size === 1 &&
      !isResolved(members[0]) &&
      isCentredOn(members[0], target);
    for (const other of parts) {
      if (group.has(other) || (isLonePoint && !mayJoinPoint(other, members[0]))) continue;
      if (belongs(other, members, body, isWary)) group.add(other);
    }
  }
  return [...group];
}

/** Moved by so much. */
export const emissionOfAll = (group: readonly Part[], dx = 0, dy = 0): Emission =>
  Emission.joined(
    group.map(({ emission }) => emission),
    dx,
    dy,
  );

/** As a ring or a pair of swept tails surrounds its host. */
function surrounds(part: Part, at: PixelPosition): boolean {
  const { ellipse } = part;
  return (
    isExtended(part) && Math.hypot(ellipse.x - at[0], ellipse.y - at[1]) < 1.5 * ellipse.minorPx
  );
}

/** As a curved tail spans the middle of its bounding box. */
function spans(ellipse: Ellipse, [x, y]: PixelPosition): boolean {
  const { along, across } = offsetFrom(ellipse, { x, y });
  return Math.hypot(along / ellipse.majorPx, across / ellipse.minorPx) < 3;
}

/** A point with no pair of lobes is a source of its own, unless it has a twin, a jet or a plume. */
const mayJoinPoint = (other: Part, point: Part): boolean =>
  isResolved(other) ? isDiffuse(other) || pointsBackAt(other, point) : areAlike(other, point);

/** A lobe or a tail points back at where it came from. */
function pointsBackAt(part: Part, origin: Part): boolean {
  const { along, across } = offsetFrom(part.ellipse, origin.ellipse);
  return across < along / 2;
}

function belongs(other: Part, members: readonly Part[], body: Ellipse, isWary: boolean): boolean {
  const { along, across } = offsetFrom(body, other.ellipse);
  const isInLine = liesInLine(body, other.ellipse);
  if (across < 1.5 * BEAM_PX && along < body.majorPx) return true;

  if (isWary && !isLarge(other) && !(isInLine && members.some(isExtended))) return false;

  return members.some((member) => {
    if (isLarge(other) || (isExtended(other) && isResolved(member))) {
      const lengths = pointsBackAt(other, member) && !isTwinGalaxy(member, other) ? 2 : 1;
      const gapPx =
        lengths * Math.min(Math.max(LINKING_GAP_PX, lengthPx(other.ellipse)), LONGEST_GAP_PX);
      return comesWithin(member, other, gapPx);
    }
    const isTwin = members.length === 1 && !isExtended(member) && areAlike(member, other);
    if (isResolved(other))
      return comesWithin(member, other, (isInLine || isTwin ? 1.5 : 1) * LINKING_GAP_PX);
    return (isInLine || isTwin) && comesWithin(member, other, LINKING_GAP_PX / 2);
  });
}

/** How far a place lies from an ellipse's centre, along its long axis and across it. */
function offsetFrom(
  ellipse: Ellipse,
  { x, y }: Pick<Ellipse, 'x' | 'y'>,
): { along: number; across: number } {
  const { cos, sin } = ellipse;
  const dx = x - ellipse.x;
  const dy = y - ellipse.y;
  return { along: Math.abs(dx * cos + dy * sin), across: Math.abs(dy * cos - dx * sin) };
}

function liesInLine(ellipse: Ellipse, other: Ellipse): boolean {
  const { along, across } = offsetFrom(ellipse, other);
  return across < Math.max(BEAM_PX, along / 3);
}

/** Two small galaxies, such as plain doubles, may line up by chance. */
const isTwinGalaxy = (a: Part, b: Part): boolean =>
  [a, b].every((part) => isExtended(part) && part.beams < LEAST_BEAMS.large);

const areAlike = (a: Part, b: Part): boolean =>
  Math.max(a.flux / b.flux, b.flux / a.flux) < LOBES.fluxRatio;

/** The brightest and nearest two parts that face each other across the position, if any do. */
function lobePair(
  parts: readonly Part[],
  seeds: readonly Part[],
  target: PixelPosition,
  isWary: boolean,
): Part[] {
  if (parts.length < 2) return [];
  const leastFlux = LOBES.leastShareOfCore * seeds.reduce((sum, { flux }) => sum + flux, 0);
  const hasCore = seeds.some((seed) => isCentredOn(seed, target));
  const mayBeLobe = (part: Part, armPx: number): boolean => {
    const isCore = seeds.includes(part) && armPx < BEAM_PX;
    const isOffAxis = seeds.some(
      (seed) => seed !== part && isExtended(seed) && !liesInLine(seed.ellipse, part.ellipse),
    );
    const reach = isResolved(part) ? Math.max(part.beams, 2) : Number(!hasCore);
    return !isCore && !isOffAxis && armPx < reach * LONGEST_BARE_ARM_PX;
  };
  const arms = parts
    .map((part) => {
      const x = part.ellipse.x - target[0];
      const y = part.ellipse.y - target[1];
      return { part, x, y, px: Math.hypot(x, y) };
    })
    .filter(({ part, px }) => mayBeLobe(part, px));
  let best = { merit: 0, pair: [] as Part[] };
  arms.forEach((a, index) => {
    for (const b of arms.slice(index + 1)) {
      const merit = Math.min(a.part.flux, b.part.flux) / (BEAM_PX + a.px + b.px) ** 2;
      if (merit <= best.merit || a.part.flux + b.part.flux < leastFlux) continue;
      const mayBend = [a, b].every(
        ({ part, px }) => (isWary ? isLarge : isResolved)(part) && px < 3 * lengthPx(part.ellipse),
      );
      const cosine = (a.x * b.x + a.y * b.y) / (a.px * b.px);
      if (cosine > (mayBend ? MAX_COSINE.bent : MAX_COSINE.straight)) continue;
      if (Math.max(a.px / b.px, b.px / a.px) > LOBES.armRatio || !areAlike(a.part, b.part))
        continue;
      best = { merit, pair: [a.part, b.part] };
    }
  });
  return best.pair;
}

/** Walks to and fro between the two parts' nearest pixels, which settles in a few steps. */
function comesWithin({ emission: a }: Part, { emission: b }: Part, gapPx: number): boolean {
  const meeting = overlap(widen(a.bounds, Math.ceil(gapPx)), b.bounds);
  if (meeting.width === 0 || meeting.height === 0) return false;
  const first = a.nearestTo(b.ellipse.x, b.ellipse.y);
  const second = b.nearestTo(first.x, first.y);
  const third = a.nearestTo(second.x, second.y);
  return b.distanceTo([third.x, third.y]) <= gapPx;
}
