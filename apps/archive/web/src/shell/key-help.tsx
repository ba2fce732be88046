import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useKeys } from '../ui/use-keys.js';

const GROUPS: Record<string, [keys: string, effect: string][]> = {
  Move: [
    ['J →', 'Next source'],
    ['K ←', 'Previous source'],
    ['↓ ↑', 'Next or previous row'],
    ['Enter', 'Open the source'],
    ['Esc', 'Go back, or deselect'],
    ['.', 'Show new sources'],
    ['/', 'Find a position or id'],
  ],
  Review: [
    ['I', 'Interesting'],
    ['O', 'Ordinary'],
    ['A', 'Artefact'],
    ['N', 'Write a note'],
    ['X', 'Remove the label'],
    ['U', 'Undo'],
  ],
  'On a source’s page': [
    ['S', 'Next stretch'],
    ['M', 'Next colour map'],
    ['R', 'Own pixels or cleaned'],
    ['Z', 'Zoom or whole frame'],
    ['C', 'Contours'],
    ['L', 'Outline'],
    ['V', 'Optical image'],
  ],
};

export function KeyHelp(): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const open = (): void => dialog.current?.showModal();
  useKeys({ '?': open });
  return (
    <>
      <button class="wide-only" aria-keyshortcuts="?" onClick={open}>
        Keys <kbd aria-hidden="true">?</kbd>
      </button>
      <dialog ref={dialog} class="key-help" aria-label="Keys">
        {Object.entries(GROUPS).map(([title, shortcuts]) => (
          <section key={title}>
            <h2>{title}</h2>
            {shortcuts.map(([keys, effect]) => (
              <p key={keys}>
                <span>
                  {keys.split(' ').map((key) => (
                    <kbd key={key}>{key}</kbd>
                  ))}
                </span>
                {effect}
              </p>
            ))}
          </section>
        ))}
        <button onClick={() => dialog.current?.close()}>Close</button>
      </dialog>
    </>
  );
}
