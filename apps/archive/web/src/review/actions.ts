import { computed, signal } from '@preact/signals';
import { messageOf } from '#common/errors';
import type { Label, SourceRow } from '#history/shapes';
import type { Review } from '../api/client.js';
import { remembered } from './remembered.js';
import { reviewOf, saveReview, type Write } from './reviews.js';

export type Subject = Pick<SourceRow, 'observationId' | 'id'>;

interface Step {
  subject: Subject;
  reversal: Write;
}

const steps = signal<Step[]>([]);

export const canUndo = computed(() => steps.value.length > 0);

/** What the last action did, for the reviewer to see and a screen reader to say. */
export const lastAction = signal('');

/** Stays until it is dismissed, because a quick reviewer is by then some sources further on. */
export const failures = signal<string[]>([]);

export const reviewerName = remembered('localStorage', 'oddlobe.reviewer', '');

export const signature = (): Pick<Review, 'reviewer'> => ({
  reviewer: reviewerName.value.trim() || null,
});

export function reportFailure({ id }: Subject, error: unknown): void {
  lastAction.value = '';
  failures.value = [...failures.value, `The change to ${id} was not saved. ${messageOf(error)}`];
}

const verdictOf = ({ label, reviewer }: Review): Partial<Review> => ({ label, reviewer });

/** Sets or removes a source's label as a step that can be undone. Neither touches its note. */
export async function labelSource(subject: Subject, label: Label | null): Promise<void> {
  const { observationId } = subject;
  const step = { subject, reversal: { observationId, change: verdictOf(reviewOf(observationId)) } };
  steps.value = [...steps.value, step];
  lastAction.value = `${label ? `Marked ${label}` : 'Label removed'}: ${subject.id}`;
  try {
    // The history knows best what was there: another reviewer may have been first.
    const previous = await saveReview({ observationId, change: { label, ...signature() } });
    step.reversal.change = verdictOf(previous);
  } catch (error) {
    steps.value = steps.value.filter((other) => other !== step);
    reportFailure(subject, error);
  }
}

/** Takes back the last step, and gives the source that it concerned. */
export function undo(): Subject | undefined {
  const step = steps.value.at(-1);
  if (!step) return undefined;
  steps.value = steps.value.slice(0, -1);
  lastAction.value = `Undone: ${step.subject.id}`;
  saveReview(step.reversal).catch((error: unknown) => {
    steps.value = [...steps.value, step];
    reportFailure(step.subject, error);
  });
  return step.subject;
}
