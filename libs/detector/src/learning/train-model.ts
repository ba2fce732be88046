import type { FilterBank } from '#cosfire';
import type { Raster, SkyImage } from '#imaging';
import { SourceDescriber } from '../description/source-describer.js';
import { Painter } from '../examples/painter.js';
import { assembleModel, type Bank, type Fit, type Foundation, type Model } from '../model/model.js';
import type { Label, SourceIdentity, StoredSample } from '../model/samples.js';
import { Random } from '../random.js';
import { RECIPES, type Recipe, type RecipeName } from '../recipe.js';
import { RELEASED_FLAGS } from '../released/clean-as-released.js';
import { ExampleMaker } from '../released/example-maker.js';
import { samplingOf, type Sampling } from '../released/sampling.js';
import { BEAM_AREA_PX } from '../source/beam.js';
import { withEmission } from '../source/emission.js';
import { isolateSource } from '../source/isolate-source.js';
import type { Figure } from '../source/isolated.js';
import { stack } from '../statistics.js';
import { configureFilters } from './configure-filters.js';
import { distinct } from './distinct.js';
import { fitReferences, fitScoring, trim } from './fit.js';

export interface TrainingImage {
  readonly id: string;
  readonly image: SkyImage;
  /** A reviewer's verdict, if there is one. */
  readonly verdict?: Label;
}

export interface TrainingOptions {
  readonly recipe: RecipeName | Recipe;
  readonly seed: number;
  /** Filters to use instead of configuring them from the images. */
  readonly filters?: FilterBank['filters'];
  readonly onProgress?: (done: number, total: number) => void;
}

interface TrainingSource extends SourceIdentity, Figure {
  readonly label: string;
  readonly verdict?: Label;
}

type Kinds = readonly (readonly [kind: string, sources: readonly Figure[]])[];

/** A small training set gets fewer examples, as more would only repeat its few hosts. */
const MAX_EXAMPLES_PER_SOURCE = 3;
const MAX_KEPT_SOURCES = 600;
/** A smaller source is too near the beam's own shape to make a filter of. */
const MIN_PROTOTYPE_PX = 8 * BEAM_AREA_PX;

/**
 * Learns what is ordinary from images, by class. Empty images are passed over. The default recipe
 * takes an unsorted stream, odd sources and all, while those of 0.1.0 want ordinary sources only.
 */
export function trainModel(
  classes: ReadonlyMap<string, readonly TrainingImage[]>,
  options: TrainingOptions,
): Model {
  const recipe = recipeOf(options);
  const isUnsorted = recipe.cleaning === 'at-position';
  const images = [...classes.values()].flat().map(({ image }) => image);
  const sampling =
    recipe.pixelsPerBeam === null || isUnsorted ? null : samplingOf(images, recipe.pixelsPerBeam);
  const sources = findSources(classes, recipe, sampling);
  requireTwo(sources, `${images.length} images`);

  const random = new Random(options.seed).fork();
  const { anomalies, decoys } = paintExamples(sources, recipe, random);
  const bank = { recipe, sampling, ...filtersFor(sources, anomalies, recipe, options) };

  const total = [sources, decoys, ...anomalies.map(([, kind]) => kind)].flat().length;
  const describer = new SourceDescriber(bank);
  let done = 0;
  const describe = (figure: Figure): Float32Array => {
    options.onProgress?.(++done, total);
    return describer.describe(figure);
  };
  const described = distinct(sources.map((one) => ({ ...one, descriptor: describe(one) })));
  requireTwo(described, `${images.length} images, as copies count once`);
  const samples = random.shuffled(described);
  const examples = {
    ordinary: stack(samples.slice(0, MAX_KEPT_SOURCES).map(({ descriptor }) => descriptor)),
    decoys: stack(decoys.map(describe)),
    anomalies: Object.fromEntries(anomalies.map(([kind, all]) => [kind, stack(all.map(describe))])),
  };
  const foundation = { ...bank, examples };
  const fit = isUnsorted ? fitToStream(foundation, samples) : fitReferences(foundation, samples);
  return assembleModel(foundation, fit, null);
}

/** A first fit tells which sources are the rarest, and the second leaves them out of the references. */
function fitToStream(
  foundation: Foundation,
  samples: readonly (TrainingSource & StoredSample)[],
): Fit {
  const labelled = samples.flatMap(({ verdict, ...sample }) =>
    verdict ? { ...sample, label: verdict } : [],
  );
  const usual = samples.filter(({ verdict }) => verdict === undefined || verdict === 'ordinary');
  const stream = usual.length > 2 ? usual : samples;
  const descriptors = stream.map(({ descriptor }) => descriptor);
  const { references, trimmed } = trim(stream, [
    ...fitScoring(foundation, descriptors, []).lof.trainingScores,
  ]);
  return fitReferences(foundation, references.length < 2 ? stream : references, {
    trimmed,
    labelled,
  });
}

function paintExamples(
  sources: readonly TrainingSource[],
  recipe: Recipe,
  random: Random,
): { anomalies: Kinds; decoys: Figure[] } {
  const count = Math.min(recipe.examplesPerKind, MAX_EXAMPLES_PER_SOURCE * sources.length);
  if (recipe.cleaning === 'at-position') {
    const painter = new Painter(sources, random);
    const kinds = painter
      .anomalies(count)
      .filter(([kind, all]) => all.length > 0 && recipe.space?.likeness?.weights[kind] !== 0);
    return { anomalies: kinds, decoys: painter.decoys(count) };
  }
  const maker = new ExampleMaker(
    sources.map(({ cleaned }) => cleaned),
    random,
  );
  const figures = (all: Raster[]): Figure[] => all.map((cleaned) => ({ cleaned, zoom: 1 }));
  const anomalies = maker.anomalies(count).map(([kind, all]) => [kind, figures(all)] as const);
  return { anomalies, decoys: recipe.space ? figures(maker.decoys(count)) : [] };
}

function recipeOf({ recipe }: TrainingOptions): Recipe {
  if (typeof recipe !== 'string') return recipe;
  if (Object.hasOwn(RECIPES, recipe)) return RECIPES[recipe];
  throw new RangeError(`There is no recipe ${recipe}: use ${Object.keys(RECIPES).join(' or ')}`);
}

function requireTwo({ length }: readonly unknown[], where: string): void {
  if (length < 2)
    throw new Error(`Training needs at least 2 sources, and found ${length} in ${where}`);
}

function findSources(
  classes: ReadonlyMap<string, readonly TrainingImage[]>,
  recipe: Recipe,
  sampling: Sampling | null,
): TrainingSource[] {
  return [...classes].flatMap(([label, images]) =>
    images.flatMap(({ id, image, verdict }) => {
      const source = isolateSource(image, recipe, sampling);
      // The paper trains on every source, whatever its state, and `survey` heeds the flags of its own time.
      const flags =
        recipe.cleaning === 'central-source'
          ? source.flags.filter((flag) => RELEASED_FLAGS.includes(flag))
          : source.flags;
      if (!source.cleaned || (flags.length > 0 && recipe.cleaning !== 'all-islands')) return [];
      const { cleaned, zoom, isNoiseless } = source;
      return {
        id,
        ra: image.centre?.ra ?? null,
        dec: image.centre?.dec ?? null,
        label,
        verdict,
        cleaned,
        zoom,
        isNoiseless,
      };
    }),
  );
}

function filtersFor(
  sources: readonly TrainingSource[],
  anomalies: Kinds,
  recipe: Recipe,
  { filters, seed }: TrainingOptions,
): Pick<Bank, 'filters' | 'prototypeClasses'> {
  if (filters) return { filters, prototypeClasses: null };
  const real: Kinds =
    recipe.cleaning === 'at-position'
      ? [
          [
            'stream',
            sources.filter(
              ({ cleaned }) => withEmission(cleaned, ({ count }) => count) > MIN_PROTOTYPE_PX,
            ),
          ],
        ]
      : [...new Set(sources.map(({ label }) => label))].map((label) => [
          label,
          sources.filter((source) => source.label === label),
        ]);
  const synthetic = anomalies.map(([kind, all]) => [`synthetic ${kind}`, all] as const);
  const random = new Random(seed);
  const made = [...real, ...(recipe.syntheticPrototypes ? synthetic : [])].flatMap(([label, all]) =>
    configureFilters([all.map(({ cleaned }) => cleaned)], recipe, random).map((filter) => ({
      filter,
      label,
    })),
  );
  if (made.length === 0)
    throw new Error('No training source has enough structure to make a filter');
  return {
    filters: made.map(({ filter }) => filter),
    prototypeClasses: made.map(({ label }) => label),
  };
}
