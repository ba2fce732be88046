import { estimateNoise, type SkyImage } from '#imaging';

const PATCH_PX = 50;
const SOURCE_SIGMAS = 5.5;

/** Real noise, stripes and all: cutouts whose only source can be covered with one of their corners. */
export function realNoise(images: readonly SkyImage[]): SkyImage[] {
  return images.map(withCentreCovered).filter((image) => {
    const { median, spread } = estimateNoise(image);
    return spread > 0 && image.pixels.every((value) => value < median + SOURCE_SIGMAS * spread);
  });
}

function withCentreCovered(image: SkyImage): SkyImage {
  const { width } = image;
  const pixels = image.pixels.slice();
  const margin = (width - PATCH_PX) >> 1;
  for (let row = 0; row < PATCH_PX; row++) {
    pixels.copyWithin((margin + row) * width + margin, row * width, row * width + PATCH_PX);
  }
  return { ...image, pixels };
}
