import type { RefObject } from 'preact';
import { useEffect } from 'preact/hooks';

/** Gives a scrolling element the focus if nothing has it, so that Page Down works at once. */
export function useIdleFocus(ref: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    if (document.activeElement === document.body) ref.current?.focus({ preventScroll: true });
  }, [ref]);
}
