import { signal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { route } from '../routing/route.js';
import { GLOSSARY, type TermName } from './glossary.js';

const MARGIN_PX = 8;

const shown = signal<{ text: string; anchor: Element }>();

const hide = (): void => void (shown.value = undefined);

type Handler = (event: Event & { currentTarget: Element }) => void;

/** Attributes that make an element show `text` under the pointer, and tell it to a screen reader. */
export function hint(text: string): Record<string, string | Handler> {
  const show: Handler = (event) => {
    // A finger that works a control has not asked what it means.
    if (event instanceof PointerEvent && event.pointerType === 'touch') return;
    shown.value = { text, anchor: event.currentTarget };
  };
  return { 'aria-description': text, onPointerEnter: show, onPointerLeave: hide };
}

/** A word with its meaning, which shows under the pointer, on a tap and on focus. */
export function Term({ name, children }: { name: TermName; children: ComponentChildren }): VNode {
  const text = GLOSSARY[name];
  return (
    <span
      class="term"
      tabindex={0}
      {...hint(text)}
      onFocus={({ currentTarget }) => (shown.value = { text, anchor: currentTarget })}
      onBlur={hide}
    >
      {children}
    </span>
  );
}

/** The name above a control, which keeps the focus for itself. */
export function FieldName({ term, children }: { term?: TermName; children: string }): VNode {
  return <span {...(term && { class: 'term', ...hint(GLOSSARY[term]) })}>{children}</span>;
}

/** The page's one tooltip. It lies over everything, so that no scrolling panel clips it. */
export function Tooltip(): VNode | null {
  const element = useRef<HTMLParagraphElement>(null);
  const current = shown.value;

  useEffect(() => {
    const events = ['scroll', 'keydown'];
    for (const name of events) addEventListener(name, hide, true);
    return () => events.forEach((name) => removeEventListener(name, hide, true));
  }, []);
  useEffect(hide, [route.value]);

  useLayoutEffect(() => {
    if (!element.current || !current) return;
    const { style, offsetWidth, offsetHeight } = element.current;
    const { left, top, bottom } = current.anchor.getBoundingClientRect();
    // Above if it fits, since a name's value or control stands below it.
    const fitsAbove = top > offsetHeight + 2 * MARGIN_PX;
    style.left = `${Math.max(MARGIN_PX, Math.min(left, innerWidth - offsetWidth - MARGIN_PX))}px`;
    style.top = `${fitsAbove ? top - offsetHeight - MARGIN_PX : bottom + MARGIN_PX}px`;
  }, [current]);

  return current ? (
    <p ref={element} class="tooltip" role="tooltip">
      {current.text}
    </p>
  ) : null;
}
