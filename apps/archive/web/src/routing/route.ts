import { signal } from '@preact/signals';
import { formatAddress, parseAddress, type Params, type Place } from './address.js';

export const route = signal(parseAddress(location.hash));

addEventListener('hashchange', () => (route.value = parseAddress(location.hash)));

/** The address of a place, keeping the filters and display settings now in force. */
export const linkTo = (place: Place, changes: Params = {}): string =>
  formatAddress(place, { ...route.value.params, ...changes });

export const sourceLink = (observationId: string): string =>
  linkTo({ page: 'source', observationId });

/** Moves at once, so that a key pressed right after acts on the new place. */
export function go(address: string, entry: 'new' | 'same' = 'new'): void {
  route.value = parseAddress(address);
  if (entry === 'new') history.pushState(null, '', address);
  else history.replaceState(null, '', address);
}

/** Changes filters as a step that Back undoes. */
export const changeFilters = (changes: Params): void => go(linkTo(route.value, changes));

/** Changes how things look, which is not worth a step in the browser's history. */
export const changeView = (changes: Params): void => go(linkTo(route.value, changes), 'same');
