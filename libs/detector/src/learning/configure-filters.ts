import { configureFilter, type FilterTuple } from '#cosfire';
import type { Raster } from '#imaging';
import { viewOf } from '../description/source-describer.js';
import type { Random } from '../random.js';
import type { Recipe } from '../recipe.js';

/** One tuple matches any spot, and says nothing of shape. */
const MIN_TUPLES = 2;

/** Up to `filtersPerClass` filters from each class in turn, from prototypes drawn at random. */
export function configureFilters(
  cleanedByClass: Iterable<readonly Raster[]>,
  recipe: Recipe,
  random: Random,
): FilterTuple[][] {
  return [...cleanedByClass].flatMap((sources) => {
    const filters: FilterTuple[][] = [];
    for (const prototype of random.shuffled(sources)) {
      if (filters.length === recipe.filtersPerClass) break;
      const filter = configureFilter(viewOf(prototype, recipe), recipe.cosfire);
      if (filter.length >= MIN_TUPLES) filters.push(filter);
    }
    return filters;
  });
}
