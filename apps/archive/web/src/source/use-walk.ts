import { useEffect, useLayoutEffect } from 'preact/hooks';
import type { SourceRow } from '#history/shapes';
import { readOrder } from '../gallery/filters.js';
import { useSourceList } from '../gallery/use-source-list.js';
import { route } from '../routing/route.js';

export interface Walk {
  /** Counted from 1. Undefined, like both its sides, for a source that is not in the list. */
  rank?: number;
  total?: number;
  previous?: SourceRow;
  next?: SourceRow;
}

const ROWS_AHEAD = 20;

/** Where a source stands in the gallery's list, which is loaded ahead of the reviewer. */
export function useWalk(observationId: string): Walk {
  const list = useSourceList();
  const index = list.indexOf(observationId);
  const learnsFromLabels = readOrder(route.value.params) === 'interesting';

  useLayoutEffect(() => {
    if (index >= 0) list.selected.value = observationId;
  }, [list, index, observationId]);

  useEffect(() => {
    if (index < 0) return;
    // What has been seen stays in place, and what comes next follows the newest labels.
    if (learnsFromLabels) list.showWaiting(index + 1);
    if (index + ROWS_AHEAD >= list.rows.length) void list.loadMore();
  }, [list, index, list.waiting.value]);

  if (index < 0) return {};
  const { rows, shown } = list;
  const total = Math.max(rows.length, shown.value?.total ?? 0);
  return { rank: index + 1, total, previous: rows[index - 1], next: rows[index + 1] };
}
