import type { Raster, Region, SkyImage } from '#imaging';
import type { SourceMeasures } from '../assessment.js';
import { BEAM_AREA_PX, BEAM_PX, BEAM_SIGMA_PX } from './beam.js';
import { ellipseOf, rangeOf } from './emission.js';
import type { Source } from './search-grid.js';
import { mapped, regionWithin } from './grid.js';
import { hullOf } from './hull.js';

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
  const top = emission.values.indexOf(rangeOf(emission.values)[1]);
  const [x, y] = mapped(toImage, [emission.x[top], emission.y[top]]);
  const reachPx = Math.max((zoom * beamPx) / BEAM_PX, 1);
  const {
    left,
    top: firstRow,
    width,
    height,
  } = regionWithin(image, x - reachPx, y - reachPx, x + reachPx, y + reachPx);
  let peak = -Infinity;
  for (let row = firstRow; row < firstRow + height; row++) {
    for (let at = row * image.width + left; at < row * image.width + left + width; at++) {
      if (image.pixels[at] > peak && image.pixels[at] < Infinity) peak = image.pixels[at];
    }
  }
  return peak > -Infinity ? peak : emission.values[top];
}

/** The sum of the pixels, or the far less noisy fit of the beam if that sum allows a point source. */
function fluxOf(source: Source): number {
  const { sky, emission, noise } = source;
  const summed =
    sumWithRim(source, emission.x.length > RIM.smallAreaPx ? RIM.widePx : RIM.narrowPx) /
    BEAM_AREA_PX;
  const centre = ellipseOf(emission);
  if (centre.majorPx > BEAM_SIGMA_PX) return summed;
  let overlap = 0;
  let norm = 0;
  emission.x.forEach((x, i) => {
    const beam = Math.exp(
      -((x - centre.x) ** 2 + (emission.y[i] - centre.y) ** 2) / (2 * BEAM_SIGMA_PX ** 2),
    );
    overlap += beam * sky.pixels[emission.y[i] * sky.width + x];
    norm += beam * beam;
  });
  return Math.abs(summed - overlap / norm) < 3 * noise ? overlap / norm : summed;
}

function sumWithRim({ sky, emission: { x, y } }: Source, rimPx: number): number {
  const { width, height, pixels } = sky;
  const isCounted = new Uint8Array(pixels.length);
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    const [first, last] = [Math.max(x[i] - rimPx, 0), Math.min(x[i] + rimPx, width - 1)];
    for (let row = Math.max(y[i] - rimPx, 0); row <= y[i] + rimPx && row < height; row++) {
      for (let at = row * width + first; at <= row * width + last; at++) {
        if (isCounted[at] === 0) sum += pixels[at] || 0;
        isCounted[at] = 1;
      }
    }
  }
  return sum;
}

/** Between the centres of the outline's two farthest pixels, in pixels of the image. */
function largestExtentPx({ emission, toImage }: Source): number {
  const corners = hullOf(emission).map((corner) => mapped(toImage, corner));
  let squared = 1;
  for (const [x, y] of corners) {
    for (const other of corners)
      squared = Math.max(squared, (x - other[0]) ** 2 + (y - other[1]) ** 2);
  }
  return Math.sqrt(squared);
}

/** The pixels of the image that the source's sky was made from. */
export function regionOf({ sky, toImage }: Source, image: Raster): Region {
  const corners = [-0.5, sky.width - 0.5].flatMap((x) =>
    [-0.5, sky.height - 0.5].map((y) => mapped(toImage, [x, y])),
  );
  const [[minX, maxX], [minY, maxY]] = [0, 1].map((axis) =>
    rangeOf(corners.map((corner) => corner[axis])),
  );
  return regionWithin(image, minX, minY, maxX, maxY);
}
