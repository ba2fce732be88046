import { signal } from '@preact/signals';
import type { SourceRow } from '#history/shapes';
import { putReview, type Review } from '../api/client.js';

export interface Write {
  observationId: string;
  review: Review | null;
}

/** What the history is known to hold. Unlabelled sources have no entry. */
const stored = signal(new Map<string, Review>());
const unsaved = signal<Write[]>([]);
const savedAtMs = new Map<string, number>();
let lastWrite: Promise<unknown> = Promise.resolve();

export const savedCount = signal(0);

/** A change shows at once, and goes away again if it cannot be saved. */
export function reviewOf(observationId: string): Review | null {
  const write = unsaved.value.findLast((write) => write.observationId === observationId);
  return write ? write.review : (stored.value.get(observationId) ?? null);
}

export const hasUnsavedReviews = (): boolean => unsaved.value.length > 0;

function store(writes: Write[]): void {
  const reviews = new Map(stored.value);
  for (const { observationId, review } of writes) {
    if (review) reviews.set(observationId, review);
    else reviews.delete(observationId);
  }
  stored.value = reviews;
}

/** Takes the labels from an answer on its way, except those saved while it travelled. */
export async function learnLabels<Answer extends SourceRow | { items: SourceRow[] }>(
  pending: Promise<Answer>,
): Promise<Answer> {
  const askedAtMs = performance.now();
  const answer: SourceRow | { items: SourceRow[] } = await pending;
  const writes = ('items' in answer ? answer.items : [answer])
    .filter(({ observationId }) => (savedAtMs.get(observationId) ?? 0) < askedAtMs)
    .map(({ observationId, label, note }) => ({
      observationId,
      review: label && { label, note: note ?? '' },
    }));
  store(writes);
  return pending;
}

async function send(write: Write): Promise<Review | null> {
  try {
    const { previous } = await putReview(write.observationId, write.review);
    savedAtMs.set(write.observationId, performance.now());
    store([write]);
    savedCount.value++;
    return previous;
  } finally {
    unsaved.value = unsaved.value.filter((other) => other !== write);
  }
}

/**
 * Saves in the order asked, however fast the keys are pressed, and gives the review it replaced.
 * A write is read only when its turn comes.
 */
export function saveReview(write: Write): Promise<Review | null> {
  unsaved.value = [...unsaved.value, write];
  const saved = lastWrite.then(() => send(write));
  lastWrite = saved.catch(() => undefined);
  return saved;
}
