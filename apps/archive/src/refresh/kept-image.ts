import type { KeptSource } from '#history';
import { readImage, type SkyImage, unpackPixels, unpackRaster } from '#imaging';

/** As the column `described_from` names it. */
export type Origin = 'pixels' | 'image' | 'cleaned';

/** The best image that the history has of a source. Undefined for an empty cutout without pixels. */
export async function imageOf(
  source: KeptSource,
): Promise<{ image: SkyImage; origin: Origin } | undefined> {
  const { pixels, file, cleaned, ra, dec } = source;
  if (pixels) return { image: unpackPixels(pixels), origin: 'pixels' };

  const position = ra === null || dec === null ? undefined : { ra, dec };
  const beamArcsec = source.beamArcsec ?? undefined;
  if (file) return { image: await readImage(file, { position, beamArcsec }), origin: 'image' };
  if (!cleaned) return undefined;
  const scale = { centre: position, beamArcsec, pixelArcsec: source.pixelArcsec ?? undefined };
  return { image: { ...unpackRaster(cleaned), ...scale }, origin: 'cleaned' };
}
