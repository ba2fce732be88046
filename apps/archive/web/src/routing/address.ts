export type Params = Record<string, string | undefined>;

export type Place =
  | { page: 'gallery' }
  | { page: 'overview' }
  | { page: 'source'; observationId: string }
  | { page: 'unknown' };

type Route = Place & { params: Params };

function parsePlace(path: string): Place {
  if (path === '' || path === '/') return { page: 'gallery' };
  if (path === '/overview') return { page: 'overview' };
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
