import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { counted } from '../format/numbers.js';
import { Failure } from '../ui/notice.js';
import { useIdleFocus } from '../ui/use-idle-focus.js';
import { useKeys } from '../ui/use-keys.js';
import { useSize } from '../ui/use-size.js';
import { CardWindow } from './card-window.js';
import { cardsInView, GAP_PX, gridLayout, rowTopPx } from './grid-layout.js';
import type { SourceList } from './source-list.js';
import { useGridKeys } from './use-grid-keys.js';
import { usePointing } from './use-pointing.js';

function ArrivalsButton({ list, onShow }: { list: SourceList; onShow: () => void }): VNode {
  useKeys({ '.': onShow });
  const { arrivals } = list;
  // Only the first page is compared, so when all of it is new there may be more.
  const atLeast =
    arrivals === list.waiting.value?.items.length && list.waiting.value.next ? 'at least ' : '';
  return (
    <button class="arrivals" onClick={onShow}>
      {arrivals > 0
        ? `Show ${atLeast}${counted(arrivals, 'new source')}`
        : 'Bring the list up to date'}
      <kbd aria-hidden="true">.</kbd>
    </button>
  );
}

/** Scrolls through a list, and lets new sources in only while nobody is working in it. */
export function Grid({ list }: { list: SourceList }): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const [scrollTopPx, setScrollTopPx] = useState(list.scrollTopPx);
  const [pointing, onPointer] = usePointing();
  const layout = gridLayout(width);
  const { first, end } = cardsInView(layout, scrollTopPx, height);
  const selectedIndex = list.indexOf(list.selected.value);
  const { waiting, shown, error } = list;

  const scrollTo = (topPx: number): void => {
    list.scrollTopPx = topPx;
    if (scroller.current) scroller.current.scrollTop = topPx;
    setScrollTopPx(topPx);
  };

  useLayoutEffect(() => {
    if (width === 0) return;
    const cardTopPx = rowTopPx(layout, selectedIndex);
    const leastPx = cardTopPx + layout.rowHeightPx + GAP_PX - height;
    const revealingPx = Math.min(cardTopPx, Math.max(leastPx, list.scrollTopPx));
    scrollTo(selectedIndex < 0 ? list.scrollTopPx : revealingPx);
  }, [selectedIndex, width]);

  useEffect(() => {
    if (end >= list.rows.length) void list.loadMore();
  }, [end, shown.value]);

  const atRest = !pointing && selectedIndex < 0 && scrollTopPx < GAP_PX;
  useLayoutEffect(() => void (atRest && list.showWaiting()), [atRest, waiting.value]);

  const showArrivals = (): void => {
    list.selected.value = undefined;
    list.showWaiting();
    scrollTo(0);
  };

  useIdleFocus(scroller);
  useGridKeys(list, layout.columns, Math.round(scrollTopPx / layout.rowHeightPx) * layout.columns);

  return (
    <div class="grid-frame">
      {waiting.value && !atRest && <ArrivalsButton list={list} onShow={showArrivals} />}
      <div
        ref={scroller}
        class="grid"
        tabindex={-1}
        onScroll={({ currentTarget }) =>
          setScrollTopPx((list.scrollTopPx = currentTarget.scrollTop))
        }
        onPointerMove={onPointer}
        onPointerDown={onPointer}
      >
        {width > 0 && <CardWindow list={list} layout={layout} first={first} end={end} />}
        {error.value !== undefined && shown.value?.next && (
          <Failure what="more sources" error={error.value} retry={() => void list.loadMore()} />
        )}
      </div>
    </div>
  );
}
