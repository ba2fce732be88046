import { Describer, normalise } from '#cosfire';
import type { Raster } from '#imaging';
import type { Bank } from '../model/model.js';

/** Turns a cleaned source into its descriptor. */
export class SourceDescriber {
  /** What each entry of a descriptor measures. */
  readonly names: readonly string[];
  private readonly cosfire: Describer;

  constructor({ recipe, filters }: Bank) {
    this.cosfire = new Describer({ settings: recipe.cosfire, filters });
    this.names = filters.map((_, index) => `filter ${index}`);
  }

  describe(cleaned: Raster): Float32Array {
    return normalise(this.cosfire.respond(cleaned));
  }
}
