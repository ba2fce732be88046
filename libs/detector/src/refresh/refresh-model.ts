import { fitReferences } from '../learning/fit.js';
import { assembleModel, type Model, type StoredSample } from '../model/model.js';
import { Random } from '../random.js';

export interface RefreshOptions {
  readonly alertRate: number;
  readonly seed: number;
  readonly maxReferences: number;
}

export interface RefreshOutcome {
  /** Absent when the samples were not enough to fit one. */
  readonly candidate?: Model;
  readonly accepted: boolean;
  readonly reason: string;
  /** The figures behind the decision. */
  readonly checks: Record<string, number>;
}

const MIN_SAMPLES = 200;

/** Refits a model to a uniform sample of recent history, and says if the result may go live. */
export function refreshModel(
  current: Model,
  samples: readonly StoredSample[],
  { seed, maxReferences }: RefreshOptions,
): RefreshOutcome {
  const checks = { samples: samples.length };
  if (samples.length < MIN_SAMPLES) {
    const reason = `only ${samples.length} sources: a refresh needs ${MIN_SAMPLES}`;
    return { accepted: false, reason, checks };
  }
  const references = new Random(seed).shuffled(samples).slice(0, maxReferences);
  const candidate = assembleModel(current, fitReferences(references, current.recipe), current.id);
  return { candidate, accepted: true, reason: `refitted to ${references.length} sources`, checks };
}
