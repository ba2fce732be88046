import { go, sourceLink } from '../routing/route.js';
import { useKeys } from '../ui/use-keys.js';
import type { SourceList } from './source-list.js';

/** Moves the selection along the list. With none, the first move selects the card at `start`. */
export function moveSelection(list: SourceList, steps: number, start = 0): void {
  const from = list.indexOf(list.selected.value);
  const to = from < 0 ? start : from + steps;
  if (to in list.rows) list.selected.value = list.rows[to].observationId;
}

export function useGridKeys(list: SourceList, columns: number, firstInView: number): void {
  const move = (steps: number) => () => moveSelection(list, steps, firstInView);
  useKeys({
    j: move(1),
    k: move(-1),
    ArrowRight: move(1),
    ArrowLeft: move(-1),
    ArrowDown: move(columns),
    ArrowUp: move(-columns),
    Enter: () => list.selected.value && go(sourceLink(list.selected.value)),
    Escape: () => (list.selected.value = undefined),
  });
}
