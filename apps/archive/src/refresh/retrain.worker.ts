import { messageOf } from '#common';
import {
  checkRetrained,
  type RecipeName,
  type RefreshOutcome,
  type TrainingImage,
  trainModel,
} from '#detector';
import type { KeptSource } from '#history';
import { ImageError } from '#imaging';
import { imageOf } from './kept-image.js';

/** With fewer, the threshold for a 1% alert rate would be a guess. */
const LEAST_SOURCES = 200;
const HELD_OUT_SHARE = 0.15;

export interface RetrainTask {
  /** In a random order. */
  readonly sources: KeptSource[];
  readonly recipe: RecipeName;
  readonly seed: number;
  readonly alertRate: number;
}

export default async function retrain(task: RetrainTask): Promise<RefreshOutcome> {
  const { sources, recipe, seed, alertRate } = task;
  const images = await trainingImages(sources);
  const counts = { sources: images.length };
  const refusal = (reason: string): RefreshOutcome => ({ accepted: false, reason, checks: counts });
  if (images.length < LEAST_SOURCES) {
    return refusal(
      `the history has ${images.length} sources to learn from, and retraining needs ${LEAST_SOURCES}`,
    );
  }

  const unlabelled = images.filter(({ verdict }) => verdict === undefined);
  const heldOut = new Set(unlabelled.slice(0, Math.floor(HELD_OUT_SHARE * images.length)));
  const training = images.filter((image) => !heldOut.has(image));
  try {
    const candidate = trainModel(new Map([['stream', training]]), { recipe, seed });
    const verdict = checkRetrained(
      candidate,
      [...heldOut].map(({ image }) => image),
      alertRate,
    );
    return { ...verdict, candidate, checks: { ...counts, ...verdict.checks } };
  } catch (error) {
    return refusal(messageOf(error));
  }
}

async function trainingImages(sources: readonly KeptSource[]): Promise<TrainingImage[]> {
  const images: TrainingImage[] = [];
  for (const source of sources) {
    try {
      const kept = await imageOf(source);
      if (kept)
        images.push({ id: source.id, image: kept.image, verdict: source.label ?? undefined });
    } catch (error) {
      // One damaged image is no reason to learn nothing. Describing it again will mark its row.
      if (!(error instanceof ImageError)) throw error;
    }
  }
  return images;
}
