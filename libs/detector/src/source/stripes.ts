import type { Raster } from '#imaging';
import { nthSmallest } from '../statistics.js';
import { BEAM_PX } from './beam.js';

/** The pixels at which x·cos + y·sin is near `offset`, from the middle of the frame. */
interface Line {
  readonly cos: number;
  readonly sin: number;
  readonly offset: number;
}

const ANGLES = 90;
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
export function withoutStripes(sky: Raster, noise: number): Raster {
  let result = sky;
  if (Math.hypot(sky.width, sky.height) < SHORTEST_PX) return sky;
  for (const line of litLines(sky, noise)) result = withoutLine(result, line, noise);
  return result;
}

/** By a Hough transform: the lines on which the most pixels are above the noise. */
function litLines({ width, height, pixels }: Raster, noise: number): Line[] {
  const half = Math.ceil(Math.hypot(width, height) / 2 / STEP_PX) + 1;
  const lit: number[] = [];
  for (let y = 0; y < height; y += STEP_PX) {
    for (let x = 0; x < width; x += STEP_PX) {
      if (pixels[y * width + x] > 1.5 * noise) lit.push(x - width / 2, y - height / 2);
    }
  }
  const lines: (Line & { votes: number })[] = [];
  const votes = new Uint16Array(2 * half + 1);
  for (let turn = 0; turn < ANGLES; turn++) {
    const [cos, sin] = [Math.cos((turn * Math.PI) / ANGLES), Math.sin((turn * Math.PI) / ANGLES)];
    votes.fill(0);
    for (let i = 0; i < lit.length; i += 2)
      votes[((lit[i] * cos + lit[i + 1] * sin) / STEP_PX + half + 0.5) | 0]++;
    for (let bin = 0; bin < votes.length; bin++) {
      if (votes[bin] < (0.7 * SHORTEST_PX) / STEP_PX) continue;
      lines.push({ cos, sin, offset: (bin - half) * STEP_PX, votes: votes[bin] });
    }
  }
  const chosen: Line[] = [];
  for (const line of lines.sort((a, b) => b.votes - a.votes)) {
    if (!chosen.some((other) => areClose(line, other))) chosen.push(line);
    if (chosen.length === MAX_STRIPES) break;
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
function refined(sky: Raster, { cos, sin, offset }: Line): { line: Line; crest: number } {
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

function withoutLine(sky: Raster, voted: Line, noise: number): Raster {
  if (!(laneOf(sky, voted).least > noise / 2)) return sky;
  const { line, crest } = refined(sky, voted);
  if (!(crest > noise)) return sky;
  const levelAt = (lane: number): Lane => laneOf(sky, { ...line, offset: line.offset + lane });
  const levels = Array.from(
    { length: 2 * HALF_WIDTH_PX + 1 },
    (_, lane) => levelAt(lane - HALF_WIDTH_PX).usual,
  );
  if (Math.max(levels[0], levels[levels.length - 1]) > crest / 2) return sky;

  const { width, height } = sky;
  const pixels = sky.pixels.slice();
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const lane =
        Math.round((x - width / 2) * line.cos + (y - height / 2) * line.sin - line.offset) +
        HALF_WIDTH_PX;
      if (lane >= 0 && lane < levels.length)
        pixels[y * width + x] -= Math.min(levels[lane], 2 * crest);
    }
  }
  return { width, height, pixels };
}

/** The brightness of a line in the faintest of its stretches, and in a usual one. */
interface Lane {
  readonly least: number;
  readonly usual: number;
}

function laneOf({ width, height, pixels }: Raster, { cos, sin, offset }: Line): Lane {
  const reach = Math.ceil(Math.hypot(width, height) / 2);
  const values = new Float32Array(2 * reach + 1);
  let count = 0;
  for (let along = -reach; along <= reach; along++) {
    const x = Math.round(width / 2 + offset * cos - along * sin);
    const y = Math.round(height / 2 + offset * sin + along * cos);
    const isInside = x >= 0 && y >= 0 && x < width && y < height;
    if (isInside && !Number.isNaN(pixels[y * width + x])) values[count++] = pixels[y * width + x];
  }
  if (count < SHORTEST_PX) return { least: 0, usual: 0 };
  const length = Math.floor(count / SEGMENTS);
  const medians = new Float32Array(SEGMENTS)
    .map((_, i) => nthSmallest(values.subarray(i * length, (i + 1) * length), length / 2))
    .sort();
  return { least: medians[0], usual: medians[SEGMENTS / 2 - 1] };
}
