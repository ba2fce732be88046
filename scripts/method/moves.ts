import { resample, type SkyImage } from '#imaging';

/** Reading the nearest pixel of a finer copy interpolates without smoothing the noise away. */
const FINER = 5;

function remapped(image: SkyImage, valueAt: (x: number, y: number) => number): SkyImage {
  const { width } = image;
  const pixels = image.pixels.map((_, at) => valueAt(at % width, Math.floor(at / width)));
  return { ...image, pixels };
}

function pixelOf({ width, height, pixels }: SkyImage, x: number, y: number): number {
  return x >= 0 && y >= 0 && x < width && y < height ? pixels[y * width + x] : NaN;
}

export const mirrored = (image: SkyImage): SkyImage =>
  remapped(image, (x, y) => pixelOf(image, image.width - 1 - x, y));

export const shifted = (image: SkyImage, dx: number, dy: number): SkyImage =>
  remapped(image, (x, y) => pixelOf(image, x - dx, y - dy));

/** About the centre of a square image. The corners come out blank. */
export function turned(image: SkyImage, radians: number): SkyImage {
  const fine = resample(image, FINER);
  const [centre, fineCentre] = [(image.width - 1) / 2, (fine.width - 1) / 2];
  const [cos, sin] = [FINER * Math.cos(radians), FINER * Math.sin(radians)];
  return remapped(image, (x, y) =>
    pixelOf(
      fine,
      Math.round(fineCentre + (x - centre) * cos + (y - centre) * sin),
      Math.round(fineCentre + (y - centre) * cos - (x - centre) * sin),
    ),
  );
}
