import { type CosfireSettings, Describer, type FilterTuple, normalise } from '#cosfire';
import type { Raster } from '#imaging';
import { configureFilters } from '../learning/configure-filters.js';
import { Random } from '../random.js';
import { RECIPES } from '../recipe.js';
import type { LofChoice } from './grids.js';
import { type LofTrial, mapSample, type Sample, tryLof } from './lof-trials.js';

/** One COSFIRE setting and filter count, tried under several LOF settings. */
export interface Trial {
  readonly candidate: Candidate;
  readonly filtersPerClass: number;
  readonly lof: readonly LofTrial[];
}

/**
 * One COSFIRE setting with its largest bank. A filter's response does not depend on the others, so
 * each cutout is described once, and a smaller bank is a choice among those responses.
 */
export class Candidate {
  private readonly filters: FilterTuple[][];
  /** Each filter's place within its class. */
  private readonly ranks: number[];
  private readonly training: Float32Array[];
  private readonly responses = new Map<Sample<Raster>, Sample<Float32Array>>();

  constructor(
    readonly cosfire: CosfireSettings,
    classes: readonly (readonly Raster[])[],
    { filtersPerClass, seed }: { filtersPerClass: number; seed: number },
  ) {
    // With one seed for all, settings are compared on the same prototypes.
    const random = new Random(seed);
    const recipe = { ...RECIPES.paper, cosfire, filtersPerClass };
    const byClass = classes.map((sources) => configureFilters([sources], recipe, random));
    this.filters = byClass.flat();
    this.ranks = byClass.flatMap((filters) => filters.map((_, rank) => rank));
    this.training = classes.flat().map(this.responder());
  }

  filtersOf(perClass: number): FilterTuple[][] {
    return this.filters.filter((_, index) => this.ranks[index] < perClass);
  }

  tryOn(sample: Sample<Raster>, perClass: number, choices: readonly LofChoice[]): Trial {
    const responses = this.responses.get(sample) ?? mapSample(sample, this.responder());
    this.responses.set(sample, responses);
    const describe = (values: Float32Array): Float32Array =>
      normalise(values.filter((_, index) => this.ranks[index] < perClass));
    const lof = tryLof(this.training.map(describe), mapSample(responses, describe), choices);
    return { candidate: this, filtersPerClass: perClass, lof };
  }

  /** A describer holds megabytes of working memory, so candidates do not keep theirs. */
  private responder(): (cleaned: Raster) => Float32Array {
    const describer = new Describer({ settings: this.cosfire, filters: this.filters });
    return (cleaned) => describer.respond(cleaned);
  }
}
