export type Params = Record<string, string | undefined>;

const PLAIN_PAGES = ['overview', 'map', 'sheet', 'trial'] as const;

export type Place =
  | { page: 'gallery' | 'unknown' | (typeof PLAIN_PAGES)[number] }
  | { page: 'source'; observationId: string };

type Route = Place & { params: Params };

function parsePlace(path: string): Place {
  if (path === '' || path === '/') return { page: 'gallery' };
  const page = PLAIN_PAGES.find((name) => path === `/${name}`);
  if (page) return { page };
  const observationId = /^\/sources\/([\w-]+)$/.exec(path)?.[1];
  return observationId ? { page: 'source', observationId } : { page: 'unknown' };
}

function formatPlace(place: Place): string {
  if (place.page === 'source') return `/sources/${place.observationId}`;
  return place.page === 'gallery' ? '/' : `/${place.page}`;
}

/** `?a=1&b=2` of the values that are set, or nothing when none is. */
export function queryString(values: object): string {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined && value !== '');
  return entries.length > 0 ? `?${new URLSearchParams(entries).toString()}` : '';
}

export function parseAddress(hash: string): Route {
  const [path, ...query] = hash.replace(/^#/, '').split('?');
  return { ...parsePlace(path), params: Object.fromEntries(new URLSearchParams(query.join('?'))) };
}

export const formatAddress = (place: Place, params: Params): string =>
  `#${formatPlace(place)}${queryString(params)}`;
