import { decodeModel, Detector, type Illustration } from '#detector';
import { ImageError, readImage, type SkyImage } from '#imaging';
import { encodeRaster, fieldAround, showable, toPicture, wholeField } from './picture.js';
import type { IllustrationJson, PreviewJson } from './shapes.js';

export interface ModelFile {
  id: string;
  file: Uint8Array;
}

let detector: Detector | undefined;

function detectorOf({ id, file }: ModelFile): Detector {
  if (detector?.model.id !== id) detector = new Detector(decodeModel(Buffer.from(file)));
  return detector;
}

const toJson = ({ mask, filters }: Illustration): IllustrationJson => ({
  mask: encodeRaster(mask),
  filters: filters.map(({ name, sigmas, picture, spots }) => ({
    name,
    sigmas,
    picture: encodeRaster(picture),
    // The detector counts from a pixel's centre, and the page from its corner.
    spots: spots.map(({ at: [column, row], ...spot }) => ({
      ...spot,
      at: [column + 0.5, row + 0.5],
    })),
  })),
});

export function illustrate(task: { model: ModelFile; image: SkyImage }): IllustrationJson | null {
  const illustration = detectorOf(task.model).illustrate(task.image);
  return illustration && toJson(illustration);
}

export async function preview(task: {
  model: ModelFile;
  file: Uint8Array;
  beamArcsec?: number;
}): Promise<PreviewJson | { refusal: string }> {
  try {
    const image = showable(await readImage(task.file, { beamArcsec: task.beamArcsec }));
    const illustration = detectorOf(task.model).illustrate(image);
    const closeUp = illustration ? fieldAround(illustration.mask) : wholeField(image);
    return {
      picture: toPicture(image, 'sent', closeUp),
      illustration: illustration && toJson(illustration),
    };
  } catch (error) {
    if (error instanceof ImageError) return { refusal: error.message };
    throw error;
  }
}
