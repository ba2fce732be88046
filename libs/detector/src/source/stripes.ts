import type { KernelRaster } from '#imaging';
import { kernel, rasterAt } from '../kernel.js';
import { BEAM_PX } from './beam.js';
import { Emission } from './emission.js';

/** The pixels at which x·cos + y·sin is near `offset`, from the middle of the frame. */
interface Line {
  readonly cos: number;
  readonly sin: number;
  readonly offset: number;
}

const ANGLES = 90;
const DIRECTIONS = Array.from({ length: ANGLES }, (_, turn) => ({
  cos: Math.cos((turn * Math.PI) / ANGLES),
  sin: Math.sin((turn * Math.PI) / ANGLES),
}));
/** Votes are cast by every second pixel, into bins of that width. */
const STEP_PX = 2;
/** A shorter line from edge to edge may be a galaxy in a tight frame. */
const SHORTEST_PX = 30 * BEAM_PX;
const HALF_WIDTH_PX = 2 * BEAM_PX;
const SEGMENTS = 6;
const MAX_STRIPES = 4;

/**
 * Takes out straight ridges that cross the whole frame. A galaxy ends or fades, so only what a ridge
 * keeps up along all of its length is taken.
 */
export function withoutStripes(sky: KernelRaster, noise: number): KernelRaster {
  let result = sky;
  if (Math.hypot(sky.width, sky.height) < SHORTEST_PX) return sky;
  for (const line of litLines(sky, noise)) result = withoutLine(result, line, noise);
  return result;
}

/** By a Hough transform: the lines on which the most pixels are above the noise. */
function litLines({ address, width, height }: KernelRaster, noise: number): Line[] {
  const half = Math.ceil(Math.hypot(width, height) / 2 / STEP_PX) + 1;
  const votes = rasterAt(kernel.run.voteForLines(address, 1.5 * noise, STEP_PX, ANGLES, half));
  const enough = Emission.above(votes, (0.7 * SHORTEST_PX) / STEP_PX);
  let lines: (Line & { votes: number })[] = [];
  for (let i = 0; i < enough.count; i++) {
    const { x: bin, y: turn, value } = enough.pixel(i);
    const { cos, sin } = DIRECTIONS[turn];
    lines.push({ cos, sin, offset: (bin - half) * STEP_PX, votes: value });
  }
  const chosen: Line[] = [];
  while (lines.length > 0 && chosen.length < MAX_STRIPES) {
    const best = lines.reduce((a, b) => (b.votes > a.votes ? b : a));
    chosen.push(best);
    lines = lines.filter((line) => !areClose(line, best));
  }
  return chosen;
}

function areClose(a: Line, b: Line): boolean {
  const cosine = a.cos * b.cos + a.sin * b.sin;
  return (
    Math.abs(cosine) > 0.99 && Math.abs(a.offset - Math.sign(cosine) * b.offset) < HALF_WIDTH_PX
  );
}

/** The brightest line within a bin of the votes. */
function refined(sky: KernelRaster, { cos, sin, offset }: Line): { line: Line; crest: number } {
  const tries = [-2, -1, 0, 1, 2].flatMap((step) => {
    const angle = Math.atan2(sin, cos) + (step * Math.PI) / ANGLES / 4;
    return [-1, 0, 1].map((lane) => ({
      cos: Math.cos(angle),
      sin: Math.sin(angle),
      offset: offset + lane,
    }));
  });
  return tries
    .map((line) => ({ line, crest: laneOf(sky, line).least }))
    .reduce((a, b) => (b.crest > a.crest ? b : a));
}

function withoutLine(sky: KernelRaster, voted: Line, noise: number): KernelRaster {
  if (!(laneOf(sky, voted).least > noise / 2)) return sky;
  const { line, crest } = refined(sky, voted);
  if (!(crest > noise)) return sky;
  const levelAt = (lane: number): Lane => laneOf(sky, { ...line, offset: line.offset + lane });
  const levels = Array.from(
    { length: 2 * HALF_WIDTH_PX + 1 },
    (_, lane) => levelAt(lane - HALF_WIDTH_PX).usual,
  );
  if (Math.max(levels[0], levels[levels.length - 1]) > crest / 2) return sky;

  const heights = kernel.arena.copyIn(
    Float64Array.from(levels, (level) => Math.min(level, 2 * crest)),
  );
  const { cos, sin, offset } = line;
  return rasterAt(kernel.run.withoutLanes(sky.address, cos, sin, offset, heights, HALF_WIDTH_PX));
}

/** The brightness of a line in the faintest of its stretches, and in a usual one. */
interface Lane {
  readonly least: number;
  readonly usual: number;
}

function laneOf({ address }: KernelRaster, { cos, sin, offset }: Line): Lane {
  return kernel.use(() => {
    const values = rasterAt(kernel.run.sampleLine(address, cos, sin, offset));
    if (values.count < SHORTEST_PX) return { least: 0, usual: 0 };
    const width = Math.floor(values.count / SEGMENTS);
    const medians: number[] = [];
    for (let left = 0; medians.length < SEGMENTS; left += width)
      medians.push(values.cropped({ left, top: 0, width, height: 1 }).nthSmallest(width / 2));
    medians.sort((a, b) => a - b);
    return { least: medians[0], usual: medians[SEGMENTS / 2 - 1] };
  });
}
