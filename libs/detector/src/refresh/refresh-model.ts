import { distinct } from '../learning/distinct.js';
import { fitReferences, scorerOf, trim, TRIMMED_SHARE } from '../learning/fit.js';
import { assembleModel, type Model } from '../model/model.js';
import type { LabelledSample, StoredSample } from '../model/samples.js';
import { Random } from '../random.js';
import { quantile, rowsOf } from '../statistics.js';
import { faultOf, measureCandidate } from './checks.js';

export interface RefreshOptions {
  readonly alertRate: number;
  readonly seed: number;
  readonly maxReferences: number;
  /** Every label that stands now. What the current model learnt from labels is forgotten. */
  readonly labelled?: readonly LabelledSample[];
}

export interface RefreshOutcome {
  /** Absent when the samples were not enough to fit one. */
  readonly candidate?: Model;
  readonly accepted: boolean;
  readonly reason: string;
  /** The figures behind the decision. */
  readonly checks: Record<string, number>;
}

/** With fewer, the threshold for a 1% alert rate would be a guess. */
const MIN_SOURCES = 200;
const HELD_OUT = { share: 0.15, most: 1000 };
/** The least k-distance, as a share of the trained sources' median, if the recipe sets none. */
const K_DISTANCE_FLOOR = 0.5;
const SPARE_FOR_COPIES = 1.02;

/** How many samples a refresh needs to fill `maxReferences`. */
export function samplesForRefresh(maxReferences: number): number {
  const kept = Math.ceil(maxReferences / (1 - TRIMMED_SHARE));
  const heldOut = Math.min(
    Math.ceil((kept * HELD_OUT.share) / (1 - HELD_OUT.share)),
    HELD_OUT.most,
  );
  return Math.max(Math.ceil(SPARE_FOR_COPIES * (kept + heldOut)), 2 * MIN_SOURCES);
}

/** Refits a model to a uniform sample of recent history, and says if the result may go live. */
export function refreshModel(
  current: Model,
  samples: readonly StoredSample[],
  { alertRate, seed, maxReferences, labelled = [] }: RefreshOptions,
): RefreshOutcome {
  const sources = distinct(samples.filter(({ descriptor }) => isSound(descriptor, current)));
  const counts = { samples: samples.length, distinctSources: sources.length };
  if (sources.length < MIN_SOURCES) {
    const found = `${sources.length} distinct sources among ${samples.length} samples`;
    return {
      accepted: false,
      reason: `${found}, and a refresh needs ${MIN_SOURCES}`,
      checks: counts,
    };
  }

  const shuffled = new Random(seed).shuffled(sources);
  const heldOutCount = Math.min(Math.floor(HELD_OUT.share * shuffled.length), HELD_OUT.most);
  const heldOut = shuffled.slice(0, heldOutCount).map(({ descriptor }) => descriptor);
  const lessons = labelled.filter(({ descriptor }) => isSound(descriptor, current));
  const candidate = fitCandidate(current, shuffled.slice(heldOutCount), lessons, maxReferences);
  const figures = measureCandidate({ current, candidate, heldOut, alertRate });
  const fault = faultOf(figures, alertRate);
  return {
    candidate,
    accepted: fault === undefined,
    reason: fault ?? `refitted to ${candidate.references.length} sources, and passed every check`,
    checks: { ...counts, ...figures },
  };
}

function isSound(descriptor: Float32Array, { descriptors }: Model): boolean {
  for (let i = 0; i < descriptor.length; i++) if (!Number.isFinite(descriptor[i])) return false;
  return descriptor.length === descriptors.columns;
}

function fitCandidate(
  current: Model,
  sources: StoredSample[],
  labelled: LabelledSample[],
  maxReferences: number,
): Model {
  const used = sources.slice(0, Math.ceil(maxReferences / (1 - TRIMMED_SHARE)));
  const currentScore = scorerOf({ ...current, lessons: undefined });
  const scores = used.map(({ descriptor }) => currentScore(descriptor));
  const { references, trimmed } = trim(used, scores);

  const foundation = withDistanceFloor(current);
  const anchors = rowsOf(current.examples.ordinary);
  const fit = fitReferences(foundation, references.slice(0, maxReferences), {
    anchors,
    trimmed,
    labelled,
  });
  return assembleModel(foundation, fit, current.id);
}

/** A stream's point sources form a cluster so tight that plain LOF would alert on all beside it. */
function withDistanceFloor(model: Model): Model {
  const { recipe } = model;
  if (recipe.lof.coreShare !== undefined) return model;
  const minKDistance =
    recipe.lof.minKDistance ?? K_DISTANCE_FLOOR * quantile(model.lof.kDistances, 0.5);
  return { ...model, recipe: { ...recipe, lof: { ...recipe.lof, minKDistance } } };
}
