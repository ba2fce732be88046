import type { Raster, Region, SkyImage } from '#imaging';
import type { SourceMeasures } from '../assessment.js';
import { kernel } from '../kernel.js';
import { BEAM_AREA_PX, BEAM_PX, BEAM_SIGMA_PX } from './beam.js';
import type { Source } from './search-grid.js';
import { mapped, regionAround } from './grid.js';

/** A source's rim lies under the cut. Around a small one, a wide rim would add more noise than flux. */
const RIM = { widePx: 2, narrowPx: 1, smallAreaPx: 5 * BEAM_AREA_PX };

export function measure(
  source: Source,
  image: SkyImage,
  beamPx: number,
  sky: { background: number; noise: number },
): SourceMeasures {
  const { unitJyPerBeam, pixelArcsec } = image;
  const peak = peakIn(image, source, beamPx) - sky.background;
  const flux = fluxOf(source) * source.zoom ** 2;
  return {
    fluxJy: unitJyPerBeam === undefined ? null : flux * unitJyPerBeam,
    peakJyPerBeam: unitJyPerBeam === undefined ? null : peak * unitJyPerBeam,
    sizeArcsec: pixelArcsec === undefined ? null : largestExtentPx(source) * pixelArcsec,
    snr: sky.noise > 0 ? peak / sky.noise : null,
  };
}

/** From the image's own pixels, since resampling lowers a peak. */
function peakIn(image: Raster, { emission, toImage, zoom }: Source, beamPx: number): number {
  const brightest = emission.brightest();
  const place = mapped(toImage, [brightest.x, brightest.y]);
  const reachPx = Math.max((zoom * beamPx) / BEAM_PX, 1);
  const { left, top, width, height } = regionAround(image, place, reachPx);
  let peak = -Infinity;
  for (let row = top; row < top + height; row++) {
    for (let at = row * image.width + left; at < row * image.width + left + width; at++) {
      if (image.pixels[at] > peak && image.pixels[at] < Infinity) peak = image.pixels[at];
    }
  }
  return peak > -Infinity ? peak : brightest.value;
}

/** The sum of the pixels, or the far less noisy fit of the beam if that sum allows a point source. */
function fluxOf({ sky, emission, noise }: Source): number {
  const { run } = kernel;
  const rimPx = emission.count > RIM.smallAreaPx ? RIM.widePx : RIM.narrowPx;
  const summed = run.sumWithRim(emission.address, sky.address, rimPx) / BEAM_AREA_PX;
  const { x, y, majorPx } = emission.ellipse;
  if (majorPx > BEAM_SIGMA_PX) return summed;
  const fitted = run.fitGaussian(emission.address, sky.address, x, y, BEAM_SIGMA_PX);
  return Math.abs(summed - fitted) < 3 * noise ? fitted : summed;
}

/** Between the centres of the outline's two farthest pixels, in pixels of the image. */
function largestExtentPx({ emission, toImage: m }: Source): number {
  return Math.max(kernel.run.longestChord(emission.hull().address, m[0], m[1], m[3], m[4]), 1);
}

/** The pixels of the image that the source's sky was made from. */
export function regionOf({ sky, toImage }: Source, image: Raster): Region {
  const { width, height } = sky;
  const middle = mapped(toImage, [(width - 1) / 2, (height - 1) / 2]);
  const across = (Math.abs(toImage[0]) * width + Math.abs(toImage[1]) * height) / 2;
  const down = (Math.abs(toImage[3]) * width + Math.abs(toImage[4]) * height) / 2;
  return regionAround(image, middle, across, down);
}
