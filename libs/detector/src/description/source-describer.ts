import { Describer, normalise } from '#cosfire';
import type { Raster } from '#imaging';
import type { Bank } from '../model/model.js';
import type { Recipe } from '../recipe.js';
import { emissionOf } from '../source/emission.js';
import type { Figure } from '../source/isolate-source.js';
import { SHAPE_FEATURE_NAMES, shapeFeatures } from './shape-features.js';
import { standardView } from './standard-view.js';

/** A cleaned source as the recipe's filters see it, whether they are being configured or applied. */
export function viewOf(cleaned: Raster, { view }: Recipe): Raster {
  return view ? standardView(emissionOf(cleaned), view) : cleaned;
}

/** Turns a cleaned source into its descriptor: the filters' responses, then any shape features. */
export class SourceDescriber {
  /** What each entry of a descriptor measures. */
  readonly names: readonly string[];
  private readonly recipe: Recipe;
  private readonly cosfire: Describer;

  constructor({ recipe, filters, prototypeClasses }: Bank) {
    this.recipe = recipe;
    this.cosfire = new Describer({ settings: recipe.cosfire, filters });
    const filterNames = filters.map((_, index) =>
      prototypeClasses ? `filter ${index} (${prototypeClasses[index]})` : `filter ${index}`,
    );
    this.names = [...filterNames, ...(recipe.shapeFeatures ? SHAPE_FEATURE_NAMES : [])];
  }

  describe({ cleaned }: Pick<Figure, 'cleaned'>): Float32Array {
    const responses = normalise(this.cosfire.respond(viewOf(cleaned, this.recipe)));
    if (!this.recipe.shapeFeatures) return responses;
    const descriptor = new Float32Array(this.names.length);
    descriptor.set(responses);
    descriptor.set(shapeFeatures(cleaned, emissionOf(cleaned)), responses.length);
    return descriptor;
  }
}
