import type { FilterBank } from '#cosfire';
import type { SkyImage } from '#imaging';
import { SourceDescriber } from '../description/source-describer.js';
import { assembleModel, type Model } from '../model/model.js';
import { Random } from '../random.js';
import { RECIPES, type Recipe, type RecipeName } from '../recipe.js';
import { isolateSource } from '../source/isolate-source.js';
import { configureFilters } from './configure-filters.js';
import { fitReferences } from './fit.js';

export interface TrainingImage {
  readonly id: string;
  readonly image: SkyImage;
}

export interface TrainingOptions {
  readonly recipe: RecipeName | Recipe;
  readonly seed: number;
  /** Filters to use instead of configuring them from the images. */
  readonly filters?: FilterBank['filters'];
  readonly onProgress?: (done: number, total: number) => void;
}

/** Learns what is ordinary from images of the normal classes. Empty images are passed over. */
export function trainModel(
  classes: ReadonlyMap<string, readonly TrainingImage[]>,
  options: TrainingOptions,
): Model {
  const recipe = typeof options.recipe === 'string' ? RECIPES[options.recipe] : options.recipe;
  const byClass = [...classes.values()].map((images) =>
    images.flatMap(({ id, image }) => {
      const { cleaned } = isolateSource(image, recipe);
      return cleaned
        ? [{ id, ra: image.centre?.ra ?? null, dec: image.centre?.dec ?? null, cleaned }]
        : [];
    }),
  );
  const prototypes = byClass.map((sources) => sources.map(({ cleaned }) => cleaned));
  const filters = options.filters ?? configureFilters(prototypes, recipe, new Random(options.seed));
  const describer = new SourceDescriber({ recipe, filters });
  const samples = byClass.flat().map(({ cleaned, ...identity }, index, all) => {
    options.onProgress?.(index + 1, all.length);
    return { ...identity, descriptor: describer.describe(cleaned) };
  });
  return assembleModel({ recipe, filters }, fitReferences(samples, recipe), null);
}
