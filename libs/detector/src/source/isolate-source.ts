import {
  type BeamOrigin,
  estimateBeamPx,
  type PixelPosition,
  type Raster,
  type SkyImage,
} from '#imaging';
import type { Recipe } from '../recipe.js';
import { isolateAsReleased } from '../released/isolate-as-released.js';
import type { Sampling } from '../released/sampling.js';
import { BEAM_PX } from './beam.js';
import { blankZeroPadding, withoutBlankMargins } from './blanks.js';
import { rangeOf } from './emission.js';
import { findSource } from './find-source.js';
import { isCutOff } from './flags.js';
import { chained, shift } from './grid.js';
import type { Figure, IsolatedSource, NoSource } from './isolated.js';
import { measure, regionOf } from './measures.js';
import type { Source } from './search-grid.js';

/** Most surveys lay three or four pixels across a beam. Only an estimate above this range overrules that. */
const USUAL_BEAM_PX = { least: 2.2, most: 4.3 };
/** A header that says otherwise is more likely wrong than right. */
const CREDIBLE_BEAM_PX = { least: 0.5, most: 200 };
const LEAST_BEAMS_TO_ESTIMATE = 12;
/** Empty pixels around a figure, which may touch the edge of its image. */
const FIGURE_MARGIN_PX = 2;

/** Everything that comes before describing. */
export function isolateSource(
  image: SkyImage,
  recipe: Recipe,
  sampling: Sampling | null = null,
): IsolatedSource | NoSource {
  const atPosition = isolateAtPosition(image);
  return recipe.cleaning === 'at-position'
    ? atPosition
    : isolateAsReleased(image, recipe, sampling, atPosition);
}

function isolateAtPosition(whole: SkyImage): IsolatedSource | NoSource {
  const { raster, left, top } = withoutBlankMargins(blankZeroPadding(whole));
  const image = { ...whole, ...raster };
  const inTrimmed = ([x, y]: PixelPosition): PixelPosition => [x - left, y - top];
  const target = inTrimmed(whole.target ?? [(whole.width - 1) / 2, (whole.height - 1) / 2]);
  const { beamPx, gridBeamPx, beamFrom } = beamOf(image);
  const { source, ...sky } = findSource(image, gridBeamPx, target);
  const zoom = source?.zoom ?? 1;
  const handling = {
    flags: [],
    resampling: resamplingOf(gridBeamPx, zoom),
    beamFrom,
    noise: sky.noise || null,
  };
  if (!source) return { cleaned: undefined, reason: whyEmpty(image, target), ...handling };

  const isCentred = [image.width, image.height].every(
    (side, axis) => Math.abs(target[axis] - (side - 1) / 2) < side / 6,
  );
  const flags = [
    ...(isCutOff(source, isCentred) ? ['edge'] : []),
    ...(whole.earlierTargets?.some((other) => source.answersTo(inTrimmed(other)))
      ? ['duplicate']
      : []),
  ];
  const measures = measure(source, image, beamPx, sky);
  const region = regionOf(source, image);
  return {
    ...handling,
    ...figureOf(source),
    otherReadings: () =>
      source.otherReadings().map((emission) => figureOf({ ...source, emission })),
    flags,
    measures: {
      ...measures,
      fluxJy: measures.fluxJy && measures.fluxJy * (gridBeamPx / beamPx) ** 2,
    },
    region: { ...region, left: region.left + left, top: region.top + top },
    toImage: chained(
      chained(shift(-FIGURE_MARGIN_PX, -FIGURE_MARGIN_PX), source.toImage),
      shift(left, top),
    ),
    pixelArcsec: image.pixelArcsec && (image.pixelArcsec * gridBeamPx * zoom) / BEAM_PX,
    beamArcsec: image.pixelArcsec && image.pixelArcsec * beamPx,
  };
}

export function figureOf({ sky, emission, zoom, noise }: Source): Figure {
  const [width, height] = [sky.width + 2 * FIGURE_MARGIN_PX, sky.height + 2 * FIGURE_MARGIN_PX];
  const { x, y, values } = emission;
  const [, peak] = rangeOf(values);
  const pixels = new Float32Array(width * height);
  for (let i = 0; i < values.length; i++)
    pixels[(y[i] + FIGURE_MARGIN_PX) * width + x[i] + FIGURE_MARGIN_PX] = values[i] / peak;
  return { cleaned: { width, height, pixels }, zoom, isNoiseless: noise === 0 };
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
  const [from, to] = [beamPx, BEAM_PX / zoom].map((px) => Number(px.toPrecision(3)));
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
