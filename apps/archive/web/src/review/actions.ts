import { computed, signal } from '@preact/signals';
import { messageOf } from '#common/errors';
import type { SourceRow } from '#history/shapes';
import type { Review } from '../api/client.js';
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

function reportFailure({ id }: Subject, error: unknown): void {
  lastAction.value = '';
  failures.value = [...failures.value, `The change to ${id} was not saved. ${messageOf(error)}`];
}

/** Sets or removes a source's review as a step that can be undone. Answers whether it was saved. */
export async function review(subject: Subject, after: Review | null): Promise<boolean> {
  const { observationId } = subject;
  const step = { subject, reversal: { observationId, review: reviewOf(observationId) } };
  steps.value = [...steps.value, step];
  lastAction.value = `${after ? `Marked ${after.label}` : 'Label removed'}: ${subject.id}`;
  try {
    // The history knows best what was there: another reviewer may have been first.
    step.reversal.review = await saveReview({ observationId, review: after });
    return true;
  } catch (error) {
    steps.value = steps.value.filter((other) => other !== step);
    reportFailure(subject, error);
    return false;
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
