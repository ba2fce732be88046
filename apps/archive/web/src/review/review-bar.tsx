import type { TargetedKeyboardEvent, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Label } from '#history/shapes';
import { GLOSSARY } from '../ui/glossary.js';
import { hint } from '../ui/tooltip.js';
import { useKeys, type KeyActions } from '../ui/use-keys.js';
import { canUndo, labelSource, lastAction, reviewerName, undo, type Subject } from './actions.js';
import { LABEL_LOOKS, LABEL_NAMES } from './label-looks.js';
import { draftNote, finishNote, noteOf } from './notes.js';
import { reviewOf } from './reviews.js';

interface Props {
  /** The source under review, if any is. */
  subject?: Subject;
  onLabelled: () => void;
  onUndone: (observationId: string) => void;
}

const LONGEST_NOTE = 2000;
const LONGEST_NAME = 100;

function leaveOnEnter(event: TargetedKeyboardEvent<HTMLInputElement>): void {
  const { key, isComposing, currentTarget } = event;
  if (!isComposing && (key === 'Enter' || key === 'Escape')) currentTarget.blur();
}

function NoteField({ subject }: Pick<Props, 'subject'>): VNode {
  const input = useRef<HTMLInputElement>(null);
  useKeys({ n: () => input.current?.focus() });
  return (
    <label class="note">
      <input
        ref={input}
        type="text"
        aria-label="Note"
        maxLength={LONGEST_NOTE}
        disabled={!subject}
        placeholder="Note"
        aria-keyshortcuts="n"
        value={subject ? noteOf(subject) : ''}
        onInput={(event) => subject && draftNote(subject, event.currentTarget.value)}
        onBlur={() => subject && void finishNote(subject)}
        onKeyDown={leaveOnEnter}
      />
      <kbd aria-hidden="true">n</kbd>
    </label>
  );
}

export function ReviewBar({ subject, onLabelled, onUndone }: Props): VNode {
  const current = subject && reviewOf(subject.observationId).label;

  const mark = (label: Label): void => {
    if (!subject) return;
    void labelSource(subject, label);
    void finishNote(subject);
    onLabelled();
  };
  const clear = (): void => void (subject && current && labelSource(subject, null));
  const takeBack = (): void => {
    const undone = undo();
    if (undone) onUndone(undone.observationId);
  };

  // A key held down must not label sources that nobody has seen.
  const labelKeys: KeyActions = Object.fromEntries(
    LABEL_NAMES.map((label) => [LABEL_LOOKS[label].key, ({ repeat }) => repeat || mark(label)]),
  );
  useKeys({ ...labelKeys, x: clear, u: takeBack });

  return (
    <section class={subject ? 'review-bar' : 'review-bar idle'} aria-label="Review">
      {LABEL_NAMES.map((label) => (
        <button
          key={label}
          class={`mark ${label}`}
          disabled={!subject}
          aria-pressed={current === label}
          aria-keyshortcuts={LABEL_LOOKS[label].key}
          onClick={() => (current === label ? clear() : mark(label))}
        >
          <i aria-hidden="true">{LABEL_LOOKS[label].sign}</i>
          {LABEL_LOOKS[label].text}
          <kbd aria-hidden="true">{LABEL_LOOKS[label].key}</kbd>
        </button>
      ))}
      <NoteField subject={subject} />
      <input
        class="reviewer"
        type="text"
        aria-label="Your name"
        placeholder="Your name"
        autocomplete="name"
        maxLength={LONGEST_NAME}
        value={reviewerName.value}
        onInput={({ currentTarget }) => (reviewerName.value = currentTarget.value)}
        onKeyDown={leaveOnEnter}
        {...hint(GLOSSARY.reviewer)}
      />
      <button disabled={!canUndo.value} aria-keyshortcuts="u" onClick={takeBack}>
        Undo <kbd aria-hidden="true">u</kbd>
      </button>
      <output class="muted">
        {lastAction.value || (!subject && 'Open a source, or pick one with the arrow keys')}
      </output>
    </section>
  );
}
