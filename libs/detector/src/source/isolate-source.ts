import {
  type BeamOrigin,
  estimateBeamPx,
  type PixelPosition,
  type Raster,
  type SkyImage,
} from '#imaging';
import { inKernel, kernel } from '../kernel.js';
import type { Recipe } from '../recipe.js';
import { isolateAsReleased } from '../released/isolate-as-released.js';
import type { Sampling } from '../released/sampling.js';
import { BEAM_AREA_PX, BEAM_PX } from './beam.js';
import { blankZeroPadding, withoutBlankMargins } from './blanks.js';
import type { Emission } from './emission.js';
import { findSource } from './find-source.js';
import { isCutOff } from './flags.js';
import { chained, shift } from './grid.js';
import type { Figure, IsolatedSource, NoSource } from './isolated.js';
import { measure, regionOf } from './measures.js';
import { isMadeOfRipples } from './ripples.js';
import { otherReadingsOf, type Source } from './search-grid.js';

/** Most surveys lay three or four pixels across a beam. Only an estimate above this range overrules that. */
const USUAL_BEAM_PX = { least: 2.2, most: 4.3 };
/** A header that says otherwise is more likely wrong than right. */
const CREDIBLE_BEAM_PX = { least: 0.5, most: 200 };
const LEAST_BEAMS_TO_ESTIMATE = 12;
/** Empty pixels around a figure, which may touch the edge of its image. */
const FIGURE_MARGIN_PX = 2;
/** No neighbour or cut can make a source this large ordinary, and reading it again is slow. */
const SOLID_AREA_PX = 1500 * BEAM_AREA_PX;

/** Everything that comes before describing. */
export function isolateSource(
  image: SkyImage,
  recipe: Recipe,
  sampling: Sampling | null = null,
): IsolatedSource | NoSource {
  const atPosition = kernel.use(() => isolateAtPosition(image));
  return recipe.cleaning === 'at-position'
    ? atPosition
    : isolateAsReleased(image, recipe, sampling, atPosition);
}

function isolateAtPosition(whole: SkyImage): IsolatedSource | NoSource {
  const { raster, left, top } = withoutBlankMargins(blankZeroPadding(whole));
  const image = raster === whole ? whole : { ...whole, ...raster };
  const inTrimmed = (at: PixelPosition): PixelPosition => [at[0] - left, at[1] - top];
  const target = inTrimmed(whole.target ?? [(whole.width - 1) / 2, (whole.height - 1) / 2]);
  const { beamPx, gridBeamPx, beamFrom } = beamOf(image);
  const { source, sky } = findSource(image, gridBeamPx, target);
  const resampling = resamplingOf(gridBeamPx, source?.zoom ?? 1);
  const noise = sky.noise || null;
  if (!source)
    return {
      cleaned: undefined,
      reason: whyEmpty(image, target),
      flags: [],
      resampling,
      beamFrom,
      noise,
    };

  const flags: string[] = [];
  if (isCutOff(source, isCentral(target, image))) flags.push('edge');
  if (isMadeOfRipples(source)) flags.push('ripples');
  if (whole.earlierTargets?.some((other) => source.answersTo(inTrimmed(other))))
    flags.push('duplicate');
  const measures = measure(source, image, beamPx, sky);
  measures.fluxJy &&= measures.fluxJy * (gridBeamPx / beamPx) ** 2;
  const region = regionOf(source, image);
  const { cleaned, zoom, isNoiseless } = figureOf(source);
  const fromFigure = chained(shift(-FIGURE_MARGIN_PX, -FIGURE_MARGIN_PX), source.toImage);
  return {
    cleaned,
    zoom,
    isNoiseless,
    otherReadings: laterReadingsOf(source),
    flags,
    resampling,
    beamFrom,
    noise,
    measures,
    region: {
      left: region.left + left,
      top: region.top + top,
      width: region.width,
      height: region.height,
    },
    toImage: chained(fromFigure, shift(left, top)),
    pixelArcsec: image.pixelArcsec && (image.pixelArcsec * gridBeamPx * zoom) / BEAM_PX,
    beamArcsec: image.pixelArcsec && image.pixelArcsec * beamPx,
  };
}

const isCentral = (target: PixelPosition, { width, height }: Raster): boolean =>
  Math.abs(target[0] - (width - 1) / 2) < width / 6 &&
  Math.abs(target[1] - (height - 1) / 2) < height / 6;

export function figureOf(
  { sky, emission, zoom, noise }: Source,
  reading: Emission = emission,
): Figure {
  return { cleaned: reading.painted(sky, FIGURE_MARGIN_PX), zoom, isNoiseless: noise === 0 };
}

/** Few sources are read again, and by then the kernel has let go of their sky. */
function laterReadingsOf(source: Source): () => Figure[] {
  if (source.emission.count > SOLID_AREA_PX) return () => [];
  const cleared = source.cleared.toRaster();
  return () =>
    kernel.use(() =>
      otherReadingsOf({ ...source, cleared: inKernel(cleared) }).map((reading) =>
        figureOf(source, reading),
      ),
    );
}

function beamOf(image: SkyImage): {
  beamPx: number;
  gridBeamPx: number;
  beamFrom: BeamOrigin | null;
} {
  const statedPx = (image.beamArcsec ?? NaN) / (image.pixelArcsec ?? NaN);
  const isStated = statedPx >= CREDIBLE_BEAM_PX.least && statedPx <= CREDIBLE_BEAM_PX.most;
  const beamPx = isStated ? statedPx : estimateBeamPx(image);
  // With no sky around it, a resolved source passes for the beam.
  const widestPx = Math.min(image.width, image.height) / LEAST_BEAMS_TO_ESTIMATE;
  if (beamPx === undefined || !(isStated || (beamPx > USUAL_BEAM_PX.least && beamPx < widestPx)))
    return { beamPx: BEAM_PX, gridBeamPx: BEAM_PX, beamFrom: null };
  const beamFrom = isStated ? (image.beamFrom ?? 'header') : 'estimated';
  const isUsual = beamFrom === 'estimated' && beamPx < USUAL_BEAM_PX.most;
  return { beamPx, gridBeamPx: isUsual ? BEAM_PX : beamPx, beamFrom };
}

function resamplingOf(beamPx: number, zoom: number): string | null {
  if (beamPx * zoom === BEAM_PX) return null;
  const from = Number(beamPx.toPrecision(3));
  const to = Number((BEAM_PX / zoom).toPrecision(3));
  return Math.abs(to / from - 1) <= 0.03 ? null : `by beam: ${from} to ${to} pixels per beam`;
}

function whyEmpty({ width, height, pixels }: Raster, [x, y]: PixelPosition): string {
  const [column, row] = [Math.round(x), Math.round(y)];
  if (width === 0) return 'every pixel is blank';
  if (column < 0 || row < 0 || column >= width || row >= height)
    return 'the position lies outside the image';
  if (Number.isNaN(pixels[row * width + column])) return 'the image is blank at the position';
  return 'no source stands above the noise at the position';
}
