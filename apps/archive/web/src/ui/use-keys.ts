import { useLayoutEffect, useRef } from 'preact/hooks';

export type KeyActions = Record<string, (event: KeyboardEvent) => void>;

const OWN_KEYBOARD = 'input:not([type=checkbox], [type=range]), select, textarea, dialog';

/** Typing, a browser's shortcuts and the keys that work a control are not ours to take. */
function isSpokenFor(event: KeyboardEvent): boolean {
  if (event.ctrlKey || event.metaKey || event.altKey) return true;
  const { target, key } = event;
  if (!(target instanceof Element)) return false;
  if (key === 'Enter' && target.closest('a, button, summary')) return true;
  if (key.startsWith('Arrow') && target.closest('[type=range]')) return true;
  return target.closest(OWN_KEYBOARD) !== null;
}

/** Page-wide shortcuts, by `KeyboardEvent.key`, for as long as a component is shown. */
export function useKeys(actions: KeyActions): void {
  const latest = useRef(actions);
  latest.current = actions;
  useLayoutEffect(() => {
    const listen = (event: KeyboardEvent): void => {
      const action = latest.current[event.key.length === 1 ? event.key.toLowerCase() : event.key];
      if (!action || isSpokenFor(event)) return;
      event.preventDefault();
      action(event);
    };
    addEventListener('keydown', listen);
    return () => removeEventListener('keydown', listen);
  }, []);
}
