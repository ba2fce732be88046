import { signal } from '@preact/signals';
import type { SourceRow } from '#history/shapes';
import { patchReview, type Review } from '../api/client.js';

export interface Write {
  observationId: string;
  /** What it leaves out stays as it is stored, so a label never touches a note. */
  change: Partial<Review>;
}

const UNREVIEWED: Review = { label: null, note: '', reviewer: null };

/** What the history is known to hold. Sources with no label or note have no entry. */
const stored = signal(new Map<string, Review>());
const unsaved = signal<Write[]>([]);
const savedAtMs = new Map<string, number>();
let lastWrite: Promise<unknown> = Promise.resolve();

export const savedCount = signal(0);

/** A change shows at once, and goes away again if it cannot be saved. */
export const reviewOf = (observationId: string): Review =>
  unsaved.value
    .filter((write) => write.observationId === observationId)
    .reduce<Review>(
      (review, { change }) => ({ ...review, ...change }),
      stored.value.get(observationId) ?? UNREVIEWED,
    );

export const hasUnsavedReviews = (): boolean => unsaved.value.length > 0;

function store(rows: Pick<SourceRow, 'observationId' | keyof Review>[]): void {
  const reviews = new Map(stored.value);
  for (const { observationId, label, note, reviewer } of rows) {
    if (label ?? note) reviews.set(observationId, { label, note: note ?? '', reviewer });
    else reviews.delete(observationId);
  }
  stored.value = reviews;
}

/** Takes the labels from an answer on its way, except those saved while it travelled. */
export async function learnLabels<Answer>(
  pending: Promise<Answer>,
  rowsOf: (answer: Answer) => SourceRow[],
): Promise<Answer> {
  const askedAtMs = performance.now();
  const answer = await pending;
  store(rowsOf(answer).filter((row) => (savedAtMs.get(row.observationId) ?? 0) < askedAtMs));
  return answer;
}

async function send(write: Write): Promise<Review> {
  const { observationId, change } = write;
  try {
    const { current, previous } = await patchReview(observationId, change);
    savedAtMs.set(observationId, performance.now());
    store([{ observationId, ...(current ?? UNREVIEWED) }]);
    savedCount.value++;
    return previous ?? UNREVIEWED;
  } finally {
    unsaved.value = unsaved.value.filter((other) => other !== write);
  }
}

/**
 * Saves in the order asked, however fast the keys are pressed, and gives the review it replaced.
 * A write is read only when its turn comes.
 */
export function saveReview(write: Write): Promise<Review> {
  unsaved.value = [...unsaved.value, write];
  const saved = lastWrite.then(() => send(write));
  lastWrite = saved.catch(() => undefined);
  return saved;
}
