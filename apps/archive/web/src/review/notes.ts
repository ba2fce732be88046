import { reportFailure, signature, type Subject } from './actions.js';
import { remembered } from './remembered.js';
import { reviewOf, saveReview } from './reviews.js';

/** Typed and not yet in the history. */
const drafts = remembered<(Subject & { note: string })[]>('sessionStorage', 'oddlobe.drafts', []);

export const hasDrafts = (): boolean => drafts.value.length > 0;

const draftOf = (subject: Subject): (typeof drafts.value)[number] | undefined =>
  drafts.value.find(({ observationId }) => observationId === subject.observationId);

export const noteOf = (subject: Subject): string =>
  draftOf(subject)?.note ?? reviewOf(subject.observationId).note;

export function draftNote({ observationId, id }: Subject, note: string): void {
  const others = drafts.value.filter((draft) => draft.observationId !== observationId);
  drafts.value = [...others, { observationId, id, note }];
}

/** Stores what was typed, if anything was. A note that cannot be stored stays a draft. */
export async function finishNote(subject: Subject, isSigned = true): Promise<void> {
  const draft = draftOf(subject);
  if (!draft) return;
  const { observationId, note } = draft;
  // The name on a label stays that of whoever gave the label.
  const signed = isSigned && !reviewOf(observationId).label && signature();
  try {
    await saveReview({ observationId, change: { note, ...signed } });
    drafts.value = drafts.value.filter((other) => other !== draft);
  } catch (error) {
    reportFailure(subject, error);
  }
}

/** Stores the notes that a reload cut short. Their labels are not loaded yet, so none is signed. */
export function finishDrafts(): void {
  for (const draft of drafts.value) void finishNote(draft, false);
}
