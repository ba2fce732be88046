import { BEAM_AREA } from '../beam.js';
import type { PixelPosition, Raster } from '../raster.js';
import type { Region } from '../region.js';
import { type Levels, SignificanceMap } from './significance-map.js';

/** What counts as an island, in local sigmas. */
interface Thresholds extends Levels {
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
    const noiseAt = (at: PixelPosition): number | undefined =>
      map.noiseAt(at[0] - region.left, at[1] - region.top);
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

function takeIslands(
  map: SignificanceMap,
  wanted: Thresholds,
  { region, own, binPx, beamPx }: Placement,
): Island[] {
  // The middle of the map's first pixel, and the map's pixels whose middles round into the block.
  const left = region.left + (binPx - 1) / 2;
  const top = region.top + (binPx - 1) / 2;
  const columnAt = (px: number): number => Math.ceil((px - 0.5 - left) / binPx);
  const rowAt = (px: number): number => Math.ceil((px - 0.5 - top) / binPx);
  const inMap = {
    left: columnAt(own.left),
    top: rowAt(own.top),
    width: columnAt(own.left + own.width) - columnAt(own.left),
    height: rowAt(own.top + own.height) - rowAt(own.top),
  };
  const beamAreaPx = BEAM_AREA * beamPx ** 2;
  return map
    .takeIslands(wanted, inMap)
    .filter(
      ({ count, sum }) => count >= wanted.areaBeams * beamAreaPx && sum / beamAreaPx >= wanted.flux,
    )
    .map(({ count, peak, sum, x, y, xx, xy, yy, extent }) => {
      const elongation = Math.hypot((xx - yy) / 2, xy);
      return {
        x: left + binPx * x,
        y: top + binPx * y,
        peak,
        flux: sum / beamAreaPx,
        area: count * binPx ** 2,
        reach: 2 * binPx * Math.sqrt((xx + yy) / 2 + elongation),
        girth: 2 * Math.sqrt(Math.max(binPx ** 2 * ((xx + yy) / 2 - elongation), 1 / 12)),
        angleRadians: Math.atan2(2 * xy, xx - yy) / 2,
        extent: binPx * extent,
      };
    });
}
