import type { PixelPosition, SkyImage } from '#imaging';
import { inKernel, kernel } from '../kernel.js';
import { BEAM_AREA_PX, BEAM_PX } from './beam.js';
import { cropped, type Grid, gridOf, inverted, mapped, windowAround } from './grid.js';
import { type Found, searchGrid, type Source } from './search-grid.js';
import { type SkyLevel, skyLevelOf } from './sky-level.js';

export interface Search {
  readonly sky: SkyLevel;
  readonly source: Source | undefined;
}

/** Below this, the outline at full resolution is mostly that of the noise. */
const FAINT_PEAK_SIGMAS = 7;
/** Noise on a coarser grid can only be measured in a frame this wide. */
const ROOMY_FRAME_BEAMS = 30;
/** On a grid twice as coarse, this is most of the finest one. */
const GIANT_PX = 30 * BEAM_PX;
const MAX_ZOOM = 32;

/** The source at the target, on the finest grid that shows it whole. The kernel must be in use. */
export function findSource(image: SkyImage, beamPx: number, target: PixelPosition): Search {
  const window = windowAround(image, target, beamPx);
  if (window.width === 0 || window.height === 0)
    return { source: undefined, sky: { background: 0, noise: 0 } };
  const level = kernel.use(() => skyLevelOf(inKernel(cropped(image, window)), beamPx, image.noise));
  const searchAt = (zoom: number): Found | undefined => {
    const grid = gridOf(image, windowAround(image, target, zoom * beamPx), beamPx, zoom);
    return searchGrid(
      grid,
      zoom === 1 ? level : coarseLevel(grid, level),
      mapped(inverted(grid.toImage), target),
    );
  };

  let found = searchAt(1);
  const hasRoom = Math.min(window.width, window.height) > ROOMY_FRAME_BEAMS * beamPx;
  const canSmooth = hasRoom && level.noise > 0 && !level.isClipped;
  const isUnclear = !found || (isWide(found.source) && isFaint(found.source, level.noise));
  if (canSmooth && isUnclear) {
    // A coarser grid also reaches further, so it may only add what the finer one could not see.
    const coarse = searchAt(2);
    const isNew =
      coarse &&
      (isFaint(coarse.source, level.noise) || coarse.source.emission.longestSidePx > GIANT_PX);
    if (isNew && isWide(coarse.source)) found = coarse;
  }
  while (found?.runsOff && found.source.zoom < MAX_ZOOM) {
    const wider = searchAt(2 * found.source.zoom);
    if (!wider) break;
    found = wider;
  }
  return { source: found?.source, sky: level };
}

const isFaint = ({ emission, level }: Source, noise: number): boolean =>
  emission.brightest().value + level / 2 < FAINT_PEAK_SIGMAS * noise;

const isWide = ({ emission }: Source): boolean => emission.count > 10 * BEAM_AREA_PX;

/** Smoothing lowers the noise at best in proportion, and turns clipped noise into a pedestal. */
function coarseLevel({ raster, zoom }: Grid, fine: SkyLevel): SkyLevel {
  const { noise } = skyLevelOf(raster, BEAM_PX);
  return {
    background: fine.background + (fine.isClipped ? fine.noise / Math.sqrt(2 * Math.PI) : 0),
    noise: Math.min(Math.max(noise, fine.noise / zoom), fine.noise),
  };
}
