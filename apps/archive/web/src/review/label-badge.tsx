import type { VNode } from 'preact';
import { hint } from '../ui/tooltip.js';
import { LABEL_LOOKS } from './label-looks.js';
import { reviewOf } from './reviews.js';

/** A source's label, or that it has a note. The note and the reviewer show under the pointer. */
export function LabelBadge({ observationId }: { observationId: string }): VNode | null {
  const { label, note, reviewer } = reviewOf(observationId);
  if (!label && !note) return null;
  const { sign, text } = label ? LABEL_LOOKS[label] : { sign: '✎', text: 'Note' };
  const remarks = [note, reviewer && `by ${reviewer}`].filter(Boolean).join(', ');
  return (
    <span class={`badge ${label ?? ''}`} {...(remarks && hint(remarks))}>
      <i aria-hidden="true">{sign}</i>
      {text}
    </span>
  );
}
