import type { VNode } from 'preact';
import { LABEL_LOOKS } from './label-looks.js';
import { reviewOf } from './reviews.js';

export function LabelBadge({ observationId }: { observationId: string }): VNode | null {
  const review = reviewOf(observationId);
  if (!review) return null;
  const { sign, text } = LABEL_LOOKS[review.label];
  return (
    <span class={`badge ${review.label}`} title={review.note || undefined}>
      <i aria-hidden="true">{sign}</i>
      {text}
    </span>
  );
}
