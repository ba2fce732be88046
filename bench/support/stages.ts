import type { Assessment, Detector } from '#detector';
import type { SkyImage } from '#imaging';

export type StageMs = Assessment['stageMs'];

/** The times of the images that hold a source, after a first pass has warmed up the compiler. */
export function stageTimes(detector: Detector, images: readonly SkyImage[]): StageMs[] {
  for (const image of images) detector.assess(image);
  return images.flatMap((image) => {
    const { status, stageMs } = detector.assess(image);
    return status === 'scored' ? [stageMs] : [];
  });
}
