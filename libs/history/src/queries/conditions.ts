import { allOf, given, isAmong, type Sql, sql } from '../database/sql.js';
import type { AlertFilter, SourceFilter, TimeWindow } from '../filters.js';

/** Keeps a source on the very edge of a cone from being lost to rounding. */
const EDGE_DEGREES = 1e-9;

/** The haversine formula knows no seam at RA 0 and no pole. The band before it is only quicker. */
export function inCone({ ra, dec, radius }: AlertFilter): Sql | undefined {
  if (ra === undefined || dec === undefined || radius === undefined) return undefined;
  const reach = radius + EDGE_DEGREES;
  const limit = reach >= 180 ? 2 : Math.sin((reach * Math.PI) / 360) ** 2;
  return sql`dec BETWEEN ${dec - reach} AND ${dec + reach}
    AND sin(radians(dec - ${dec}) / 2) ** 2
      + cos(radians(dec)) * cos(radians(${dec})) * sin(radians(ra - ${ra}) / 2) ** 2 <= ${limit}`;
}

export function within(column: Sql, { since, until }: TimeWindow): Sql {
  return allOf(
    given(since, (time) => sql`${column} >= ${time}`),
    given(until, (time) => sql`${column} < ${time}`),
  );
}

export const scoredWithin = (window: TimeWindow): Sql => within(sql`scored_at`, window);

function inRange(column: Sql, least?: number, most?: number): Sql {
  return allOf(
    given(least, (value) => sql`${column} >= ${value}`),
    given(most, (value) => sql`${column} <= ${value}`),
  );
}

function idContains(words: string): Sql {
  return allOf(...words.split(/\s+/).map((word) => sql`contains(lower(id), lower(${word}))`));
}

export function alertConditions(filter: AlertFilter): Sql {
  return allOf(
    scoredWithin(filter),
    inRange(sql`rarity`, filter.minRarity),
    inRange(sql`flux_jy`, filter.minFluxJy, filter.maxFluxJy),
    inRange(sql`size_arcsec`, filter.minSizeArcsec, filter.maxSizeArcsec),
    inRange(sql`snr`, filter.minSnr, filter.maxSnr),
    given(filter.unmatched, (unmatched) => sql`(coalesce(len(matches), 0) = 0) = ${unmatched}`),
    inCone(filter),
  );
}

export function sourceConditions(filter: SourceFilter): Sql {
  return allOf(
    alertConditions(filter),
    given(filter.id, (id) => sql`id = ${id}`),
    given(filter.search, idContains),
    given(filter.seqs, (seqs) => isAmong(sql`seq`, seqs)),
    given(filter.flagged, (flagged) => sql`(len(flags) > 0) = ${flagged}`),
    given(filter.status, (status) => sql`status = ${status}`),
    given(filter.alert, (alert) => sql`alert = ${alert}`),
    given(filter.model, (model) => sql`model = ${model}`),
    within(sql`coalesce(observed_at, scored_at)`, {
      since: filter.observedSince,
      until: filter.observedUntil,
    }),
    given(filter.label, (label) =>
      label === 'none'
        ? sql`seq NOT IN (SELECT source_seq FROM labels WHERE label IS NOT NULL)`
        : sql`seq IN (SELECT source_seq FROM labels WHERE label = ${label})`,
    ),
  );
}
