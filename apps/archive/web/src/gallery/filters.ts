import { LABEL_NAMES } from '../review/label-looks.js';
import type { Params } from '../routing/address.js';
import { choiceParam, numberParam, timeParam } from '../routing/params.js';

const ORDERS = ['review', 'rarity', 'newest', 'interesting'] as const;
const TRUTHS = ['true', 'false'];
const BOUNDS = [
  'minFluxJy',
  'maxFluxJy',
  'minSizeArcsec',
  'maxSizeArcsec',
  'minSnr',
  'maxSnr',
] as const;

/** Windows that end now, by their name in the address. */
export const RECENT = new Map([
  ['1h', { text: 'Last hour', hours: 1 }],
  ['12h', { text: 'Last 12 hours', hours: 12 }],
  ['24h', { text: 'Last 24 hours', hours: 24 }],
  ['7d', { text: 'Last 7 days', hours: 7 * 24 }],
  ['30d', { text: 'Last 30 days', hours: 30 * 24 }],
]);

export interface Cone {
  ra: number;
  dec: number;
  radius: number;
}

export interface Filters extends Partial<Cone & Record<(typeof BOUNDS)[number], number>> {
  since?: string;
  until?: string;
  observedSince?: string;
  observedUntil?: string;
  minRarity?: number;
  alert?: true;
  label?: string;
  unmatched?: string;
  flagged?: string;
  /** Parts of an id. */
  search?: string;
  /** A whole id, as in links from version 0.1.0. */
  id?: string;
  /** The sources within a lasso on the map, by `seq`, with commas between them. */
  seqs?: string;
}

export const NO_TIMES = {
  since: undefined,
  until: undefined,
  observedSince: undefined,
  observedUntil: undefined,
};

export const NO_CONE = { ra: undefined, dec: undefined, radius: undefined };

export function readCone(params: Params): Cone | undefined {
  const ra = numberParam(params.ra, 0, 360);
  const dec = numberParam(params.dec, -90, 90);
  const radius = numberParam(params.radius, 0, 180);
  if (ra === undefined || dec === undefined || radius === undefined) return undefined;
  return { ra, dec, radius };
}

export const degreesParam = (degrees: number): string => String(Number(degrees.toFixed(6)));

export const coneParams = ({ ra, dec, radius }: Cone): Params => ({
  ra: degreesParam(ra),
  dec: degreesParam(dec),
  radius: degreesParam(radius),
});

export const readOrder = (params: Params): (typeof ORDERS)[number] =>
  choiceParam(params.order, ORDERS) ?? 'review';

export const readFilters = (params: Params): Filters => ({
  since: RECENT.has(params.since ?? '') ? params.since : timeParam(params.since),
  until: timeParam(params.until),
  observedSince: timeParam(params.observedSince),
  observedUntil: timeParam(params.observedUntil),
  minRarity: numberParam(params.minRarity, 0, 1),
  alert: params.alert === 'true' || undefined,
  label: choiceParam(params.label, [...LABEL_NAMES, 'none']),
  unmatched: choiceParam(params.unmatched, TRUTHS),
  flagged: choiceParam(params.flagged, TRUTHS),
  search: params.search || undefined,
  id: params.id || undefined,
  seqs: /^\d+(,\d+)*$/.exec(params.seqs ?? '')?.[0],
  ...Object.fromEntries(
    BOUNDS.map((name) => [name, numberParam(params[name], 0, Number.MAX_VALUE)]),
  ),
  ...NO_CONE,
  ...readCone(params),
});

/** Every filter by name, unset. */
export const NO_FILTERS = readFilters({}) as Record<keyof Filters, undefined>;

export const countFilters = ({ dec, radius, ...rest }: Filters): number =>
  Object.values(rest).filter((value) => value !== undefined).length;

/** The time window as the API takes it, with a recent one counted back from now. */
export function timeWindow({ since, until }: Filters): Pick<Filters, 'since' | 'until'> {
  const hours = RECENT.get(since ?? '')?.hours;
  return { since: hours ? new Date(Date.now() - hours * 3_600_000).toISOString() : since, until };
}

/** The filters and the order in an address, as the API takes them. */
export function readSelection(params: Params): Filters & { order: string } {
  const filters = readFilters(params);
  return { ...filters, ...timeWindow(filters), order: readOrder(params) };
}
