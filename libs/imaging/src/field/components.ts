import { BEAM_AREA } from '../beam.js';
import type { PixelPosition, Raster } from '../raster.js';
import { contains, type Region } from '../region.js';
import { SignificanceMap } from './significance-map.js';

/** What counts as an island, in local sigmas. */
interface Thresholds {
  readonly peak: number;
  readonly outline: number;
  /** Summed over the island, per beam. */
  readonly flux: number;
  readonly areaBeams: number;
}

/** A smaller island is a bad pixel, since the beam spreads anything on the sky. */
const COMPACT: Thresholds = { peak: 5, outline: 3, flux: 0, areaBeams: 0.3 };
/** In the smoothed map. A ring has no high peak, and is told from the noise by its sum. */
const DIFFUSE: Thresholds = { peak: 3.5, outline: 2, flux: 30, areaBeams: 0 };
/** A diffuse island that is longer for its width is a stripe of the noise. */
const STRIPE_AXIS_RATIO = 4;
/** The width of the smoothed map's beam. */
const SMOOTHED_BEAMS = 3.3;
/** A fainter island may be a knot of something diffuse, and stays in the map that is smoothed. */
export const BRIGHT_SIGMAS = 8;

/** An island of emission. Lengths are in the field's pixels, and brightness in local sigmas. */
export interface Component {
  readonly x: number;
  readonly y: number;
  readonly peak: number;
  /** Summed over the island, per beam: a point source's flux is close to its peak. */
  readonly flux: number;
  readonly area: number;
  /** The half-axes of the ellipse that has the island's outline, and the long one's direction. */
  readonly reach: number;
  readonly girth: number;
  readonly angleRadians: number;
  /** How far its furthest pixel is from the centre, along either axis of the field. */
  readonly extent: number;
  /** How much further it reaches than a point source of the same peak would. */
  readonly overhang: number;
  /** Whether it was seen only after smoothing. */
  readonly isDiffuse: boolean;
  /** In the field's unit. */
  readonly noise: number | undefined;
}

/** One block of a field, with all that a thread needs to search it. */
export interface Block {
  /** The block and a margin, which lies at `region` in the field. */
  readonly raster: Raster;
  readonly region: Region;
  /** The block itself. An island that peaks only in the margin is left to a neighbour. */
  readonly own: Region;
  readonly beamPx: number;
  readonly beamAxisRatio: number;
  /** Where the noise is wanted. */
  readonly probes: readonly PixelPosition[];
}

export interface Findings {
  readonly components: Component[];
  /** The block's pixels that are not blank, about. */
  readonly areaPx: number;
  readonly noiseAtProbes: (number | undefined)[];
}

/** Finds islands at the beam's scale, then in a smoothed map from which the bright ones are gone. */
export function searchBlock(block: Block): Findings {
  const { raster, region, own, beamPx } = block;
  return SignificanceMap.of(raster, beamPx, (map) => {
    const noiseAt = ([x, y]: PixelPosition): number | undefined =>
      map.noiseAt([x - region.left, y - region.top]);
    const toComponent = (island: Island, isDiffuse: boolean): Component => {
      const { x, y, peak, area, reach, girth, angleRadians, extent } = island;
      const heights = Math.log2(peak / COMPACT.outline);
      const pointReach = isDiffuse ? 0 : (beamPx / 2) * Math.sqrt(block.beamAxisRatio * heights);
      const overhang = Math.max(0, reach - pointReach);
      // Smoothing lowers the noise by its width in beams, and widens the beam by the square of it.
      const flux = isDiffuse ? island.flux * SMOOTHED_BEAMS : island.flux;
      const noise = noiseAt([x, y]);
      return {
        x,
        y,
        peak,
        flux,
        area,
        reach,
        girth,
        angleRadians,
        extent,
        overhang,
        isDiffuse,
        noise,
      };
    };
    const compact = takeIslands(map, COMPACT, { ...block, binPx: 1 });

    const binPx = 4 * Math.max(1, Math.round(beamPx / 3));
    const coarse = { ...block, binPx, beamPx: (SMOOTHED_BEAMS * beamPx) / binPx };
    const smoothed = map.smoothed(binPx, coarse.beamPx, COMPACT.outline);
    const diffuse = SignificanceMap.of(smoothed, coarse.beamPx, (coarseMap) =>
      takeIslands(coarseMap, DIFFUSE, coarse),
    ).filter(({ reach, girth }) => reach < STRIPE_AXIS_RATIO * girth);
    return {
      components: [
        ...compact.map((island) => toComponent(island, false)),
        ...diffuse.map((island) => toComponent(island, true)),
      ],
      areaPx: (map.areaPx * own.width * own.height) / raster.pixels.length,
      noiseAtProbes: block.probes.map(noiseAt),
    };
  });
}

type Island = Omit<Component, 'overhang' | 'isDiffuse' | 'noise'>;

/** How a map lies in the field. `beamPx` is in the map's own pixels, which are `binPx` wide. */
type Placement = Pick<Block, 'region' | 'own' | 'beamPx'> & { readonly binPx: number };

/** Levels each island in the map as it goes: a bright one to zero, a faint one to its outline. */
function takeIslands(map: SignificanceMap, wanted: Thresholds, placement: Placement): Island[] {
  const { sigmas, stride } = map;
  const leastPixels = wanted.areaBeams * BEAM_AREA * placement.beamPx ** 2;
  const islands: Island[] = [];
  for (let seed = 0; (seed = map.nextAbove(wanted.peak, seed)) >= 0;) {
    const { members, heights } = flood(sigmas, stride, seed, Math.fround(wanted.outline));
    const { island, isOwn } = measure(members, heights, stride, wanted, placement);
    if (island.peak > BRIGHT_SIGMAS) for (const at of members) sigmas[at] = 0;
    if (isOwn && members.length >= leastPixels && island.flux >= wanted.flux) islands.push(island);
  }
  return islands;
}

/** The 8-connected pixels above `level`. Each is lowered to it, so that none is met twice. */
function flood(
  sigmas: Float32Array,
  stride: number,
  seed: number,
  level: number,
): { members: number[]; heights: number[] } {
  const [members, heights] = [[seed], [sigmas[seed]]];
  sigmas[seed] = level;
  for (let next = 0; next < members.length; next++) {
    for (let row = members[next] - stride; row <= members[next] + stride; row += stride) {
      for (let at = Math.max(row - 1, 0); at <= row + 1; at++) {
        if (!(sigmas[at] > level)) continue;
        members.push(at);
        heights.push(sigmas[at]);
        sigmas[at] = level;
      }
    }
  }
  return { members, heights };
}

function measure(
  members: number[],
  heights: number[],
  stride: number,
  wanted: Thresholds,
  { region, own, binPx, beamPx }: Placement,
): { island: Island; isOwn: boolean } {
  const [left, top] = [region.left + (binPx - 1) / 2, region.top + (binPx - 1) / 2];
  const columns = members.map((at) => left + binPx * (at % stride));
  const rows = members.map((at) => top + binPx * Math.floor(at / stride));
  const count = members.length;
  let [x, y, weight, peak, sum, isOwn] = [0, 0, 0, 0, 0, false];
  for (let i = 0; i < count; i++) {
    // Bright parts count for more, but not so much that one hot spot draws the centre to itself.
    const share = Math.min(heights[i], 2 * BRIGHT_SIGMAS) - wanted.outline;
    x += share * columns[i];
    y += share * rows[i];
    weight += share;
    sum += heights[i];
    peak = Math.max(peak, heights[i]);
    isOwn ||= heights[i] > wanted.peak && contains(own, [columns[i], rows[i]]);
  }
  [x, y] = [x / weight, y / weight];
  let [xx, xy, yy, extent] = [0, 0, 0, 0];
  for (let i = 0; i < count; i++) {
    const dx = columns[i] - x;
    const dy = rows[i] - y;
    xx += (dx * dx) / count;
    xy += (dx * dy) / count;
    yy += (dy * dy) / count;
    extent = Math.max(extent, Math.abs(dx), Math.abs(dy));
  }
  const elongation = Math.hypot((xx - yy) / 2, xy);
  const island = {
    x,
    y,
    peak,
    flux: sum / (BEAM_AREA * beamPx ** 2),
    area: count * binPx ** 2,
    reach: 2 * Math.sqrt((xx + yy) / 2 + elongation),
    girth: 2 * Math.sqrt(Math.max((xx + yy) / 2 - elongation, 1 / 12)),
    angleRadians: Math.atan2(2 * xy, xx - yy) / 2,
    extent,
  };
  return { island, isOwn };
}
