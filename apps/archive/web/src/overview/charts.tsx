import type { VNode } from 'preact';
import type { Overview } from '#history/shapes';
import { POLL_MS, samples, status } from '../api/monitor.js';
import { BarChart, type Bar } from '../charts/bar-chart.js';
import { counted, formatCompact, formatPercent, formatValue } from '../format/numbers.js';
import { formatDuration, formatTime } from '../format/time.js';

type Timeline = Overview['timeline'];
type Bucket = Timeline['buckets'][number];

const FEWEST_LAG_SAMPLES = 60;

const formatWhole = (count: number): string =>
  Number.isInteger(count) ? formatCompact(count) : '';

function timeBars(
  { buckets, bucketSeconds }: Timeline,
  measure: (bucket: Bucket) => Pick<Bar, 'value' | 'alerting'>,
): Bar[] {
  return buckets.map((bucket) => {
    const { start, sources, alerts } = bucket;
    const from = Date.parse(start);
    const caption = `${formatTime(start)}: ${counted(sources, 'source')}, ${counted(alerts, 'alert')}`;
    return { from, to: from + 1000 * bucketSeconds, caption, ...measure(bucket) };
  });
}

export function ThroughputChart({ timeline }: { timeline: Timeline }): VNode {
  return (
    <BarChart
      bars={timeBars(timeline, ({ sources }) => ({ value: sources }))}
      summary={`Sources scored in each ${formatDuration(timeline.bucketSeconds)}, UTC`}
      xAxis="time"
      yAxis="linear"
      formatY={formatWhole}
    />
  );
}

export function AlertRateChart({ timeline }: { timeline: Timeline }): VNode {
  const rate = ({ sources, alerts }: Bucket): number => alerts / Math.max(1, sources);
  return (
    <BarChart
      bars={timeBars(timeline, (bucket) => ({ value: rate(bucket), alerting: rate(bucket) }))}
      summary={`Share of the sources that alerted in each ${formatDuration(timeline.bucketSeconds)}, UTC`}
      xAxis="time"
      yAxis="linear"
      formatY={formatPercent}
      rule={status.value && { axis: 'y', at: status.value.alertRate, label: 'setting' }}
    />
  );
}

export function ScoreChart({ scores }: Pick<Overview, 'scores'>): VNode {
  const bars = scores.map(({ from, to, sources, alerts }) => ({
    from,
    to,
    value: sources,
    alerting: alerts,
    caption: `${formatValue(from)} to ${formatValue(to)}: ${counted(sources, 'source')}, ${counted(alerts, 'alert')}`,
  }));
  return (
    <BarChart
      bars={bars}
      summary="Sources by score, with alerts in amber. The end bars hold the tails."
      xAxis="number"
      yAxis="log"
      formatY={formatCompact}
      rule={status.value && { axis: 'x', at: status.value.threshold, label: 'threshold now' }}
    />
  );
}

export function LagChart(): VNode {
  const bars = samples.value.map(({ atMs, lag: { scorer, archive } }) => ({
    from: atMs - POLL_MS,
    to: atMs,
    value: (scorer ?? 0) + (archive ?? 0),
    caption: `${formatTime(atMs)}: ${scorer ?? 'unknown'} to score, ${archive ?? 'unknown'} to store`,
  }));
  const nowMs = bars.at(-1)?.to ?? 0;
  const startMs = nowMs - FEWEST_LAG_SAMPLES * POLL_MS;
  const start = { from: startMs, to: startMs, value: 0, caption: '' };
  return (
    <BarChart
      bars={bars.length > 0 ? [start, ...bars] : []}
      summary="Messages waiting while this page has been open, UTC"
      xAxis="time"
      yAxis="linear"
      formatY={formatWhole}
    />
  );
}
