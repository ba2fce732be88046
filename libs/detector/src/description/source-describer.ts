import { Describer, normalise } from '#cosfire';
import type { Raster } from '#imaging';
import { Canvas } from '../examples/canvas.js';
import type { Bank } from '../model/model.js';
import type { Recipe } from '../recipe.js';
import { BEAM_AREA_PX, BEAM_SIGMA_PX } from '../source/beam.js';
import { withEmission } from '../source/emission.js';
import type { Figure } from '../source/isolated.js';
import { LEVEL_FEATURE_NAMES, levelFeatures } from './level-features.js';
import { type Body, bodyOf, SHAPE_FEATURE_NAMES, shapeFeatures } from './shape-features.js';
import { standardView } from './standard-view.js';

/** A cleaned source as the recipe's filters see it, whether they are being configured or applied. */
export function viewOf(cleaned: Raster, { view }: Recipe): Raster {
  return view ? withEmission(cleaned, (emission) => standardView(emission, view)) : cleaned;
}

/** The entries of a descriptor that follow the filters' responses. */
export function featureNames(recipe: Recipe): string[] {
  return [
    ...(recipe.shapeFeatures ? SHAPE_FEATURE_NAMES : []),
    ...(recipe.levelFeatures ? LEVEL_FEATURE_NAMES : []),
  ];
}

/** Turns a cleaned source into its descriptor: the filters' responses, then any features. */
export class SourceDescriber {
  /** What each entry of a descriptor measures. */
  readonly names: readonly string[];
  private readonly recipe: Recipe;
  private readonly cosfire: Describer;
  private readonly filterCount: number;
  private knownPointDescriptor: Float32Array | undefined;

  constructor({ recipe, filters, prototypeClasses }: Bank) {
    this.recipe = recipe;
    this.filterCount = filters.length;
    this.cosfire = new Describer({ settings: recipe.cosfire, filters });
    const filterNames = filters.map((_, index) =>
      prototypeClasses ? `filter ${index} (${prototypeClasses[index]})` : `filter ${index}`,
    );
    this.names = [...filterNames, ...featureNames(recipe)];
  }

  describe({ cleaned, zoom }: Pick<Figure, 'cleaned' | 'zoom'>): Float32Array {
    const { recipe } = this;
    const { view, unresolvedPx = 0 } = recipe;
    if (!view && !recipe.shapeFeatures) return this.respond(cleaned);

    return withEmission(cleaned, (emission, copy) => {
      // Nothing is smaller than the beam. The shape of such a speck is that of its few pixels.
      if (recipe.cleaning === 'at-position' && emission.count < BEAM_AREA_PX)
        return this.pointDescriptor.slice();
      const responses =
        zoom * emission.ellipse.majorPx < unresolvedPx
          ? this.pointDescriptor.subarray(0, this.filterCount)
          : this.respond(view ? standardView(emission, view) : cleaned);
      return this.withFeatures(responses, bodyOf(emission, copy, zoom));
    });
  }

  private get pointDescriptor(): Float32Array {
    if (this.knownPointDescriptor) return this.knownPointDescriptor;
    const point = pointSource();
    const responses = this.respond(viewOf(point, this.recipe));
    return (this.knownPointDescriptor = withEmission(point, (emission, copy) =>
      this.withFeatures(responses, bodyOf(emission, copy, 1)),
    ));
  }

  private withFeatures(responses: Float32Array, body: Body): Float32Array {
    const { recipe } = this;
    const shape = recipe.shapeFeatures ? shapeFeatures(body) : [];
    const descriptor = new Float32Array(this.names.length);
    descriptor.set(responses);
    descriptor.set(shape, responses.length);
    if (recipe.levelFeatures) descriptor.set(levelFeatures(body), responses.length + shape.length);
    return descriptor;
  }

  private respond(view: Raster): Float32Array {
    const { responseLength = 1 } = this.recipe;
    const responses = normalise(this.cosfire.respond(view));
    for (let i = 0; i < responses.length; i++) responses[i] *= responseLength;
    return responses;
  }
}

/** The beam, cut at a tenth of its peak as a source of 30σ is. */
function pointSource(): Raster {
  const canvas = new Canvas(15);
  canvas.spot({ x: 7, y: 7 }, BEAM_SIGMA_PX, 1.1);
  return {
    width: canvas.width,
    height: canvas.height,
    pixels: canvas.pixels.map((value) => Math.max(value - 0.1, 0)),
  };
}
