import { clean, frame, type Raster, type SkyImage } from '#imaging';
import type { Recipe } from '../recipe.js';

export interface IsolatedSource {
  /** The source on a zero background with its peak at 1, or undefined if there is none. */
  readonly cleaned: Raster | undefined;
  readonly flags: string[];
}

export function isolateSource(image: SkyImage, recipe: Recipe): IsolatedSource {
  return { cleaned: clean(frame(image, recipe.framePx)), flags: [] };
}
