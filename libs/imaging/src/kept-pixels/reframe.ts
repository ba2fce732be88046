import { shiftedCards } from '../field/cutout-cards.js';
import type { Cards } from '../fits/header.js';
import type { PixelPosition, SkyImage, SkyPosition } from '../raster.js';
import { crop, type Region } from '../region.js';
import { ARCSEC_PER_DEGREE } from '../sky/angles.js';
import { localAxes, RADIANS_PER_DEGREE, rotateBack, toPosition } from '../sky/vector.js';

const OF_THE_DATA = /^(BUNIT|BTYPE|TELESCOP|INSTRUME|OBJECT|SURVEY|RESTFRE?Q|BMAJ|BMIN|BPA)$/;

/**
 * A region of an image, with each square of `binning` pixels a side averaged into one. Every
 * position that the image holds still points at the same place on the sky.
 */
export function reframe(image: SkyImage, region: Region, binning = 1): SkyImage {
  const { left, top } = region;
  const [width, height] = [region.width, region.height].map((side) => Math.ceil(side / binning));
  const moved = ([column, row]: PixelPosition): PixelPosition => [
    (column - left + 0.5) / binning - 0.5,
    (row - top + 0.5) / binning - 0.5,
  ];
  const middle = [(image.width - 1) / 2, (image.height - 1) / 2] as const;
  const isWhole = region.width === image.width && region.height === image.height;
  const { pixels } = isWhole ? image : crop(image, region);
  return {
    ...image,
    width,
    height,
    pixels: binning === 1 ? pixels : averaged(pixels, region.width, { width, height, binning }),
    centre: offsetFromCentre(image, [
      left + (width * binning - 1) / 2 - middle[0],
      top + (height * binning - 1) / 2 - middle[1],
    ]),
    pixelArcsec: image.pixelArcsec && image.pixelArcsec * binning,
    target: moved(image.target ?? middle),
    earlierTargets: image.earlierTargets?.map(moved),
    cards: image.cards && (binning === 1 ? shiftedCards(image.cards, region) : ofData(image.cards)),
  };
}

/** The header's coordinates do not fit binned pixels. The centre, scale and compass stand in. */
function ofData(cards: Cards): Cards {
  return Object.fromEntries(Object.entries(cards).filter(([keyword]) => OF_THE_DATA.test(keyword)));
}

function averaged(
  pixels: Float32Array,
  fullWidth: number,
  { width, height, binning }: { width: number; height: number; binning: number },
): Float32Array {
  const sums = new Float64Array(width * height);
  const counts = new Uint32Array(width * height);
  for (let i = 0; i < pixels.length; i++) {
    if (!Number.isFinite(pixels[i])) continue;
    const bin = Math.floor(i / fullWidth / binning) * width + Math.floor((i % fullWidth) / binning);
    sums[bin] += pixels[i];
    counts[bin]++;
  }
  return Float32Array.from(sums, (sum, bin) => sum / counts[bin]);
}

function offsetFromCentre(
  { centre, compass, pixelArcsec }: SkyImage,
  [columns, rows]: PixelPosition,
): SkyPosition | undefined {
  if (!centre || !pixelArcsec) return centre;
  const { north, east } = compass ?? { north: [0, 1], east: [-1, 0] };
  const pixelRadians = (pixelArcsec / ARCSEC_PER_DEGREE) * RADIANS_PER_DEGREE;
  const scale = pixelRadians / (east[0] * north[1] - east[1] * north[0]);
  const eastwards = (columns * north[1] - rows * north[0]) * scale;
  const northwards = (rows * east[0] - columns * east[1]) * scale;
  return toPosition(rotateBack(localAxes(centre, 180), [eastwards, northwards, 1]));
}
