import { signal } from '@preact/signals';
import type { Label } from '#history/shapes';
import { review, type Subject } from './actions.js';
import { reviewOf } from './reviews.js';

/** Typed and not yet stored, by source. A note is stored with a label, so it may have to wait. */
const drafts = signal(new Map<string, string>());

export const noteOf = ({ observationId }: Subject): string =>
  drafts.value.get(observationId) ?? reviewOf(observationId)?.note ?? '';

export function draftNote({ observationId }: Subject, note: string): void {
  drafts.value = new Map(drafts.value).set(observationId, note);
}

/** Stores a label together with the note as it stands. */
export async function labelSource(subject: Subject, label: Label): Promise<void> {
  const note = noteOf(subject);
  drafts.value = new Map([...drafts.value].filter(([key]) => key !== subject.observationId));
  const saved = await review(subject, { label, note });
  if (!saved && note !== '') draftNote(subject, note);
}

export function finishNote(subject: Subject): void {
  const current = reviewOf(subject.observationId);
  if (current && current.note !== noteOf(subject)) void labelSource(subject, current.label);
}
