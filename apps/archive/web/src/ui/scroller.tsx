import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useIdleFocus } from './use-idle-focus.js';

interface Props {
  /** When this changes, the content is another and starts at its top. */
  showing: string;
  children: ComponentChildren;
}

export function Scroller({ showing, children }: Props): VNode {
  const element = useRef<HTMLDivElement>(null);
  useIdleFocus(element);
  useLayoutEffect(() => void element.current?.scrollTo(0, 0), [showing]);
  return (
    <div ref={element} class="scroller" tabindex={-1}>
      {children}
    </div>
  );
}
