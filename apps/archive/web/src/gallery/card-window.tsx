import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { CAPTION_PX, GAP_PX, rowTopPx, type GridLayout } from './grid-layout.js';
import { SourceCard } from './source-card.js';
import type { SourceList } from './source-list.js';

interface Props {
  list: SourceList;
  layout: GridLayout;
  first: number;
  end: number;
}

/** As tall as all the loaded rows, but holding only the cards from `first` to `end`. */
export function CardWindow({ list, layout, first, end }: Props): VNode {
  const { rows } = list;
  const { columns, cardWidthPx, rowHeightPx } = layout;
  const selected = list.selected.value;

  // Focus follows the selection and the reverse, so that Tab and screen readers agree with it.
  const element = useRef<HTMLUListElement>(null);
  useLayoutEffect(() => {
    const card = element.current?.querySelector<HTMLElement>('[aria-current]');
    const deselected = element.current?.querySelector(':focus')?.closest<HTMLElement>('.grid');
    (card ?? deselected)?.focus({ preventScroll: true });
  }, [selected]);

  const place = (index: number): Record<string, string> => ({
    top: `${GAP_PX + rowTopPx(layout, index)}px`,
    left: `${GAP_PX + (index % columns) * (cardWidthPx + GAP_PX)}px`,
    width: `${cardWidthPx}px`,
    height: `${cardWidthPx + CAPTION_PX}px`,
  });
  const heightPx = GAP_PX + Math.ceil(rows.length / columns) * rowHeightPx;

  return (
    <ul ref={element} aria-label="Sources" style={{ height: `${heightPx}px` }}>
      {rows.slice(first, end).map((source, offset) => (
        <li
          key={source.observationId}
          style={place(first + offset)}
          aria-posinset={first + offset + 1}
          aria-setsize={list.shown.value?.total}
          onKeyUp={({ key }) => key === 'Tab' && (list.selected.value = source.observationId)}
        >
          <SourceCard source={source} selected={source.observationId === selected} />
        </li>
      ))}
    </ul>
  );
}
