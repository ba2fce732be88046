import type { FilterBank } from '#cosfire';
import type { Raster, SkyImage } from '#imaging';
import { SourceDescriber } from '../description/source-describer.js';
import { ExampleMaker } from '../released/example-maker.js';
import { assembleModel, type Bank, type Model } from '../model/model.js';
import type { Label, SourceIdentity } from '../model/samples.js';
import { Random } from '../random.js';
import { RECIPES, type Recipe, type RecipeName } from '../recipe.js';
import { isolateSource } from '../source/isolate-source.js';
import { samplingOf, type Sampling } from '../released/sampling.js';
import { stack } from '../statistics.js';
import { configureFilters } from './configure-filters.js';
import { distinct } from './distinct.js';
import { fitReferences } from './fit.js';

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

interface TrainingSource extends SourceIdentity {
  readonly label: string;
  readonly cleaned: Raster;
}

type Prototypes = readonly (readonly [label: string, sources: readonly Raster[]])[];

/** A small training set gets fewer examples, as more would only repeat its few hosts. */
const MAX_EXAMPLES_PER_SOURCE = 3;
const MAX_KEPT_SOURCES = 600;

/** Learns what is ordinary from images of the normal classes. Empty images are passed over. */
export function trainModel(
  classes: ReadonlyMap<string, readonly TrainingImage[]>,
  options: TrainingOptions,
): Model {
  const recipe = recipeOf(options);
  const images = [...classes.values()].flat().map(({ image }) => image);
  const sampling = recipe.pixelsPerBeam === null ? null : samplingOf(images, recipe.pixelsPerBeam);
  const sources = findSources(classes, recipe, sampling);
  requireTwo(sources, `${images.length} images`);

  const random = new Random(options.seed).fork();
  const maker = new ExampleMaker(
    sources.map(({ cleaned }) => cleaned),
    random,
  );
  const count = Math.min(recipe.examplesPerKind, MAX_EXAMPLES_PER_SOURCE * sources.length);
  const anomalies = maker.anomalies(count);
  const decoys = recipe.space ? maker.decoys(count) : [];
  const bank = { recipe, sampling, ...filtersFor(sources, anomalies, recipe, options) };

  const total = [sources, decoys, ...anomalies.map(([, kind]) => kind)].flat().length;
  const describe = describerWithProgress(bank, total, options);
  const samples = distinct(sources.map((one) => ({ ...one, descriptor: describe(one.cleaned) })));
  requireTwo(samples, `${images.length} images, as copies count once`);
  const references = random.shuffled(samples);
  const examples = {
    ordinary: stack(references.slice(0, MAX_KEPT_SOURCES).map(({ descriptor }) => descriptor)),
    decoys: stack(decoys.map(describe)),
    anomalies: Object.fromEntries(anomalies.map(([kind, all]) => [kind, stack(all.map(describe))])),
  };
  const foundation = { ...bank, examples };
  return assembleModel(foundation, fitReferences(foundation, references), null);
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
    images.flatMap(({ id, image }) => {
      const { cleaned, flags } = isolateSource(image, recipe, sampling);
      // The paper trains on every source, whatever its state.
      if (!cleaned || (flags.length > 0 && recipe.cleaning === 'central-source')) return [];
      return { id, ra: image.centre?.ra ?? null, dec: image.centre?.dec ?? null, label, cleaned };
    }),
  );
}

function filtersFor(
  sources: readonly TrainingSource[],
  anomalies: Prototypes,
  recipe: Recipe,
  { filters, seed }: TrainingOptions,
): Pick<Bank, 'filters' | 'prototypeClasses'> {
  if (filters) return { filters, prototypeClasses: null };
  const real: Prototypes = [...new Set(sources.map(({ label }) => label))].map((label) => [
    label,
    sources.filter((source) => source.label === label).map(({ cleaned }) => cleaned),
  ]);
  const synthetic = anomalies.map(([kind, all]) => [`synthetic ${kind}`, all] as const);
  const random = new Random(seed);
  const made = [...real, ...(recipe.syntheticPrototypes ? synthetic : [])].flatMap(([label, all]) =>
    configureFilters([all], recipe, random).map((filter) => ({ filter, label })),
  );
  if (made.length === 0)
    throw new Error('No training source has enough structure to make a filter');
  return {
    filters: made.map(({ filter }) => filter),
    prototypeClasses: made.map(({ label }) => label),
  };
}

function describerWithProgress(
  bank: Bank,
  total: number,
  { onProgress }: TrainingOptions,
): (cleaned: Raster) => Float32Array {
  const describer = new SourceDescriber(bank);
  let done = 0;
  return (cleaned) => {
    onProgress?.(++done, total);
    return describer.describe({ cleaned });
  };
}
