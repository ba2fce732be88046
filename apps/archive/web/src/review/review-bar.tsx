import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Label } from '#history/shapes';
import { useKeys, type KeyActions } from '../ui/use-keys.js';
import { canUndo, lastAction, review, undo, type Subject } from './actions.js';
import { LABEL_LOOKS, LABEL_NAMES } from './label-looks.js';
import { draftNote, finishNote, labelSource, noteOf } from './notes.js';
import { reviewOf } from './reviews.js';

interface Props {
  /** The source under review, if any is. */
  subject?: Subject;
  onLabelled: () => void;
  onUndone: (observationId: string) => void;
}

const LONGEST_NOTE = 2000;

function NoteField({ subject }: Pick<Props, 'subject'>): VNode {
  const input = useRef<HTMLInputElement>(null);
  useKeys({ n: () => input.current?.focus() });
  const labelled = subject && reviewOf(subject.observationId);
  return (
    <label class="note">
      <input
        ref={input}
        type="text"
        aria-label="Note"
        maxLength={LONGEST_NOTE}
        disabled={!subject}
        placeholder={labelled ? 'Note' : 'Note, saved with a label'}
        aria-keyshortcuts="n"
        value={subject ? noteOf(subject) : ''}
        onInput={(event) => subject && draftNote(subject, event.currentTarget.value)}
        onBlur={() => subject && finishNote(subject)}
        onKeyDown={({ key, isComposing }) => {
          if (!isComposing && (key === 'Enter' || key === 'Escape')) input.current?.blur();
        }}
      />
      <kbd aria-hidden="true">n</kbd>
    </label>
  );
}

export function ReviewBar({ subject, onLabelled, onUndone }: Props): VNode {
  const current = subject && reviewOf(subject.observationId);

  const mark = (label: Label): void => {
    if (!subject) return;
    void labelSource(subject, label);
    onLabelled();
  };
  const clear = (): void => void (subject && current && review(subject, null));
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
          aria-pressed={current?.label === label}
          aria-keyshortcuts={LABEL_LOOKS[label].key}
          onClick={() => (current?.label === label ? clear() : mark(label))}
        >
          <i aria-hidden="true">{LABEL_LOOKS[label].sign}</i>
          {LABEL_LOOKS[label].text}
          <kbd aria-hidden="true">{LABEL_LOOKS[label].key}</kbd>
        </button>
      ))}
      <NoteField subject={subject} />
      <button disabled={!canUndo.value} aria-keyshortcuts="u" onClick={takeBack}>
        Undo <kbd aria-hidden="true">u</kbd>
      </button>
      <output class="muted">
        {lastAction.value || (!subject && 'Open a source, or pick one with the arrow keys')}
      </output>
    </section>
  );
}
