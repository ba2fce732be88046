import type { SkyImage } from '#imaging';
import { simulateSource, type Shape, type SourceOptions } from '#simulator';
import type { Detector } from '../detector.js';

export function simulate(
  shape: Shape,
  count: number,
  firstSeed = 1,
  options: Partial<SourceOptions> = {},
) {
  return Array.from({ length: count }, (_, i) =>
    simulateSource({ shape, seed: firstSeed + i, ...options }),
  );
}

export function trainingSet(countPerClass: number, options: Partial<SourceOptions> = {}) {
  const images = (shape: Shape) =>
    simulate(shape, countPerClass, 1, options).map((image, i) => ({ id: `${shape}-${i}`, image }));
  return new Map([
    ['FRI', images('fri')],
    ['FRII', images('frii')],
  ]);
}

export function scored(detector: Detector, image: SkyImage) {
  const assessment = detector.assess(image);
  if (assessment.status !== 'scored') throw new Error('The image has no source');
  return assessment;
}

export function alertShare(detector: Detector, images: readonly SkyImage[]) {
  const assessments = images.map((image) => detector.assess(image));
  return assessments.filter((one) => one.status === 'scored' && one.alert).length / images.length;
}

/** A copy with each pixel replaced by what `change` makes of it. */
export function edited(image: SkyImage, change: (value: number, x: number, y: number) => number) {
  const { width } = image;
  const pixels = image.pixels.map((value, at) => change(value, at % width, Math.floor(at / width)));
  return { ...image, pixels };
}
