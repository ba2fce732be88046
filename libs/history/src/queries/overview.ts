import type { Session } from '../database/session.js';
import { type Sql, sql } from '../database/sql.js';
import type { TimeWindow } from '../filters.js';
import { type Label, LABELS, type Overview } from '../shapes.js';
import { scoredWithin, within } from './conditions.js';

const MOST_BUCKETS = 120;
const BUCKET_SECONDS = [1, 5, 15, 60, 300, 900, 3600, 3 * 3600, 6 * 3600];
const DAY_SECONDS = 86_400;
const SCORE_BINS = 40;
/** One wild score would otherwise squeeze the rest into the first bin. */
const SCORE_AXIS_QUANTILE = 0.999;
const SCORE_AXIS_SAMPLE = 20_000;
const CELL_DEGREES = 2;

const COUNTS = sql`count(*) AS sources, count(*) FILTER (alert) AS alerts`;

interface Counts {
  sources: number;
  alerts: number;
}

interface Extent extends Counts {
  empty: number;
  firstMs: number;
  lastMs: number;
  lastSeq: number;
}

export async function overviewOf(session: Session, window: TimeWindow): Promise<Overview> {
  const [extent] = await session.rows<Extent>(sql`
    SELECT ${COUNTS}, count(*) - count(score) AS empty, max(seq) AS last_seq,
      epoch_ms(min(scored_at)) AS first_ms, epoch_ms(max(scored_at)) AS last_ms
    FROM sources WHERE ${scoredWithin(window)}`);
  // Sources that arrive between the queries are left out, so that the figures add up.
  const chosen = sql`${scoredWithin(window)} AND seq <= ${extent.lastSeq ?? 0}`;
  const rejects = await session.rows<Overview['rejects'][number]>(sql`
    SELECT cause, count(*) AS count FROM rejects WHERE ${within(sql`rejected_at`, window)}
    GROUP BY cause ORDER BY count DESC, cause`);
  return {
    totals: {
      sources: extent.sources,
      alerts: extent.alerts,
      empty: extent.empty,
      rejects: rejects.reduce((sum, { count }) => sum + count, 0),
      labels: await labelCounts(session),
    },
    timeline: await timeline(session, chosen, extent),
    scores: await scoreHistogram(session, chosen, extent.sources),
    sky: await skyCells(session, chosen),
    rejects,
  };
}

async function labelCounts(session: Session): Promise<Record<Label, number>> {
  const [counts] = await session.column<Partial<Record<Label, bigint>> | null>(
    sql`SELECT histogram(label) FROM labels WHERE label IS NOT NULL`,
  );
  const entries = LABELS.map((label) => [label, Number(counts?.[label] ?? 0)]);
  return Object.fromEntries(entries) as Record<Label, number>;
}

async function timeline(
  session: Session,
  chosen: Sql,
  { sources, firstMs, lastMs }: Extent,
): Promise<Overview['timeline']> {
  const leastSeconds = (lastMs - firstMs) / 1000 / MOST_BUCKETS;
  const bucketSeconds =
    BUCKET_SECONDS.find((seconds) => seconds >= leastSeconds) ??
    Math.ceil(leastSeconds / DAY_SECONDS) * DAY_SECONDS;
  if (sources === 0) return { bucketSeconds, buckets: [] };

  const stepMs = 1000 * bucketSeconds;
  const startMs = Math.floor(firstMs / stepMs) * stepMs;
  const bin = sql`(epoch_ms(scored_at) - ${startMs}) // ${stepMs}`;
  const bins = await countByBin(session, bin, chosen, Math.floor((lastMs - startMs) / stepMs) + 1);
  const startOf = (i: number): string => new Date(startMs + i * stepMs).toISOString();
  return { bucketSeconds, buckets: bins.map((counts, i) => ({ start: startOf(i), ...counts })) };
}

async function scoreHistogram(
  session: Session,
  chosen: Sql,
  sourceCount: number,
): Promise<Overview['scores']> {
  const scored = sql`${chosen} AND score IS NOT NULL`;
  const [{ low, high }] = await session.rows<{ low: number | null; high: number }>(sql`
    SELECT min(score) AS low, quantile_disc(score, ${SCORE_AXIS_QUANTILE}) AS high FROM sources
    WHERE ${scored} AND seq % ${Math.ceil(sourceCount / SCORE_AXIS_SAMPLE) || 1} = 0`);
  if (low === null) return [];

  const width = (high - low || 1) / SCORE_BINS;
  const bin = sql`least(greatest(floor((score - ${low}) / ${width}), 0), ${SCORE_BINS - 1})`;
  const bins = await countByBin(session, bin, scored, SCORE_BINS);
  return bins.map((counts, i) => ({ from: low + i * width, to: low + (i + 1) * width, ...counts }));
}

async function countByBin(
  session: Session,
  bin: Sql,
  conditions: Sql,
  length: number,
): Promise<Counts[]> {
  const bins = Array.from({ length }, () => ({ sources: 0, alerts: 0 }));
  const rows = await session.rows<Counts & { bin: number }>(
    sql`SELECT ${bin} AS bin, ${COUNTS} FROM sources WHERE ${conditions} GROUP BY 1`,
  );
  for (const { bin, ...counts } of rows) bins[bin] = counts;
  return bins;
}

async function skyCells(session: Session, chosen: Sql): Promise<Overview['sky']> {
  const centreOf = (degrees: Sql): Sql =>
    sql`(floor(${degrees} / ${CELL_DEGREES}) + 0.5) * ${CELL_DEGREES}`;
  const cells = await session.rows<Overview['sky']['cells'][number]>(sql`
    SELECT ${centreOf(sql`ra`)} % 360 AS ra, ${centreOf(sql`least(dec, 89.999)`)} AS dec, ${COUNTS}
    FROM sources WHERE ${chosen} AND ra IS NOT NULL AND dec IS NOT NULL GROUP BY 1, 2`);
  return { cellDegrees: CELL_DEGREES, cells };
}
