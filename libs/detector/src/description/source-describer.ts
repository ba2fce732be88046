import { Describer, normalise } from '#cosfire';
import type { Raster } from '#imaging';
import { Canvas } from '../examples/canvas.js';
import type { Bank } from '../model/model.js';
import type { Recipe } from '../recipe.js';
import { BEAM_SIGMA_PX } from '../source/beam.js';
import { ellipseOf, type Emission, emissionOf } from '../source/emission.js';
import type { Figure } from '../source/isolated.js';
import { LEVEL_FEATURE_NAMES, levelFeatures } from './level-features.js';
import { SHAPE_FEATURE_NAMES, shapeFeatures } from './shape-features.js';
import { standardView } from './standard-view.js';

/** A cleaned source as the recipe's filters see it, whether they are being configured or applied. */
export function viewOf(cleaned: Raster, { view }: Recipe, emission?: Emission): Raster {
  return view ? standardView(emission ?? emissionOf(cleaned), view) : cleaned;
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
  private pointResponses: Float32Array | undefined;

  constructor({ recipe, filters, prototypeClasses }: Bank) {
    this.recipe = recipe;
    this.cosfire = new Describer({ settings: recipe.cosfire, filters });
    const filterNames = filters.map((_, index) =>
      prototypeClasses ? `filter ${index} (${prototypeClasses[index]})` : `filter ${index}`,
    );
    this.names = [...filterNames, ...featureNames(recipe)];
  }

  describe(figure: Figure): Float32Array {
    const { cleaned, zoom } = figure;
    const { recipe } = this;
    if (!recipe.view && !recipe.shapeFeatures) return this.respond(cleaned);

    const emission = emissionOf(cleaned);
    const isPoint =
      recipe.unresolvedPx !== undefined && zoom * ellipseOf(emission).majorPx < recipe.unresolvedPx;
    const responses = isPoint
      ? (this.pointResponses ??= this.respond(pointSource()))
      : this.respond(cleaned, emission);
    const features = [
      ...(recipe.shapeFeatures ? shapeFeatures(cleaned, emission, zoom) : []),
      ...(recipe.levelFeatures ? levelFeatures(figure, emission) : []),
    ];
    const descriptor = new Float32Array(this.names.length);
    descriptor.set(responses);
    descriptor.set(features, responses.length);
    return descriptor;
  }

  private respond(cleaned: Raster, emission?: Emission): Float32Array {
    const { responseLength } = this.recipe;
    const responses = normalise(this.cosfire.respond(viewOf(cleaned, this.recipe, emission)));
    return responseLength ? responses.map((response) => response * responseLength) : responses;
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
