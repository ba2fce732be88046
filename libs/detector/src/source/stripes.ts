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

function withoutLine(sky: Raster, { cos, sin, offset }: Line, noise: number): Raster {
  const { width, height, pixels } = sky;
  const lanes = Array.from(
    { length: 2 * HALF_WIDTH_PX + 1 },
    (): { at: number; along: number }[] => [],
  );
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const lane =
        Math.round((x - width / 2) * cos + (y - height / 2) * sin - offset) + HALF_WIDTH_PX;
      const at = y * width + x;
      if (lane >= 0 && lane < lanes.length && !Number.isNaN(pixels[at]))
        lanes[lane].push({ at, along: y * cos - x * sin });
    }
  }
  if (lanes[HALF_WIDTH_PX].length < SHORTEST_PX) return sky;

  const levels = lanes.map((lane) => {
    const values = Float32Array.from(
      lane.sort((a, b) => a.along - b.along),
      ({ at }) => pixels[at],
    );
    const length = Math.floor(values.length / SEGMENTS);
    const medians = Float32Array.from({ length: SEGMENTS }, (_, i) =>
      nthSmallest(values.subarray(i * length, (i + 1) * length), length / 2),
    ).sort();
    return { least: medians[0], usual: medians[SEGMENTS / 2 - 1] };
  });
  const crest = levels.reduce((a, b) => (b.least > a.least ? b : a));
  const beside = Math.max(levels[0].usual, levels[levels.length - 1].usual);
  if (!(crest.least > noise && beside < crest.least / 2)) return sky;

  const cleared = pixels.slice();
  lanes.forEach((lane, i) => {
    const level = Math.min(levels[i].usual, 2 * crest.least);
    for (const { at } of lane) cleared[at] -= level;
  });
  return { width, height, pixels: cleared };
}
