import { useEffect } from 'preact/hooks';
import { getSources } from '../api/client.js';
import { followHistory } from '../api/follow-history.js';
import { historyVersion } from '../api/monitor.js';
import { learnLabels, savedCount } from '../review/reviews.js';
import { route } from '../routing/route.js';
import { readFilters, readOrder, readSelection } from './filters.js';
import { NARROWEST_CARD_PX } from './grid-layout.js';
import { SourceList } from './source-list.js';

/** More than fills the screen, so that a live gallery is redrawn from one answer. */
const PAGE_ROWS = Math.min(
  1000,
  Math.max(100, Math.ceil((2 * screen.width * screen.height) / NARROWEST_CARD_PX ** 2)),
);

let current: { key: string; list: SourceList } | undefined;

function listInAddress(): SourceList {
  const { params } = route.value;
  const key = JSON.stringify([readFilters(params), readOrder(params)]);
  if (current?.key !== key) {
    const list = new SourceList((cursor) =>
      learnLabels(
        getSources({ ...readSelection(params), cursor, limit: PAGE_ROWS }),
        ({ items }) => items,
      ),
    );
    current = { key, list };
  }
  return current.list;
}

/** The list that the address asks for, kept up to date. The gallery and a source's page share it. */
export function useSourceList(): SourceList {
  const list = listInAddress();
  useEffect(() => {
    const controller = new AbortController();
    const version = (): string => `${historyVersion.peek()} ${savedCount.peek()}`;
    void followHistory(() => list.refresh(), controller.signal, version);
    return () => controller.abort();
  }, [list]);
  return list;
}
