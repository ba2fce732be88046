import { scaleLinear, scaleSymlog, scaleUtc } from 'd3-scale';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { formatValue } from '../format/numbers.js';
import { formatTimeTick } from '../format/time.js';
import { useSize, type Size } from '../ui/use-size.js';

export interface Bar {
  from: number;
  to: number;
  value: number;
  /** The part of `value` that is drawn in the colour of alerts. */
  alerting?: number;
  caption: string;
}

/** A dashed line across the chart. */
interface Rule {
  axis: 'x' | 'y';
  at: number;
  label: string;
}

interface Props {
  bars: Bar[];
  /** What the chart shows, which also stands under it while no bar is pointed at. */
  summary: string;
  xAxis: 'time' | 'number';
  yAxis: 'linear' | 'log';
  formatY: (value: number) => string;
  rule?: Rule;
}

interface Axis {
  place: (value: number) => number;
  ticks: { value: number; text: string }[];
}

const MARGIN_PX = { top: 14, right: 14, bottom: 22, left: 44 };
const TICK_SPACING_PX = 110;

const ruled = ({ rule }: Props, axis: Rule['axis']): number[] =>
  rule?.axis === axis ? [rule.at] : [];

function horizontalAxis(props: Props, { width }: Size): Axis {
  const edges = [...props.bars.flatMap(({ from, to }) => [from, to]), ...ruled(props, 'x')];
  const domain = [Math.min(...edges), Math.max(...edges)];
  const range = [MARGIN_PX.left, width - MARGIN_PX.right];
  const count = width / TICK_SPACING_PX;
  const place = scaleLinear(domain, range);
  const ticks =
    props.xAxis === 'time'
      ? scaleUtc(domain, range)
          .ticks(count)
          .map((time) => ({ value: +time, text: formatTimeTick(time) }))
      : place.ticks(count).map((value) => ({ value, text: formatValue(value) }));
  return { place, ticks };
}

function verticalAxis(props: Props, { height }: Size): Axis {
  const most = Math.max(...props.bars.map(({ value }) => value), ...ruled(props, 'y')) || 1;
  const range = [height - MARGIN_PX.bottom, MARGIN_PX.top];
  const tick = (value: number): Axis['ticks'][0] => ({ value, text: props.formatY(value) });
  if (props.yAxis === 'linear') {
    const place = scaleLinear([0, most], range).nice(3);
    return { place, ticks: place.ticks(3).map(tick) };
  }
  const decades = Array.from({ length: Math.ceil(Math.log10(most)) + 1 }, (_, at) => 10 ** at);
  return { place: scaleSymlog([0, Math.max(...decades)], range), ticks: decades.map(tick) };
}

function RuleLine({ rule, x, y, size }: { rule: Rule; x: Axis; y: Axis; size: Size }): VNode {
  const [x1, x2, y1, y2] =
    rule.axis === 'x'
      ? [x.place(rule.at), x.place(rule.at), y.place(0), MARGIN_PX.top]
      : [MARGIN_PX.left, size.width - MARGIN_PX.right, y.place(rule.at), y.place(rule.at)];
  return (
    <g class="rule">
      <line x1={x1} x2={x2} y1={y1} y2={y2} />
      <text x={x2} y={y2 - 4}>
        {rule.label}
      </text>
    </g>
  );
}

function Plot(props: Props & { size: Size; onPoint: (caption?: string) => void }): VNode {
  const { bars, rule, size, onPoint } = props;
  const x = horizontalAxis(props, size);
  const y = verticalAxis(props, size);
  const column = ({ from, to }: Bar, top: number): object => {
    const spanPx = x.place(to) - x.place(from);
    return {
      x: x.place(from),
      width: Math.max(spanPx - 1, 0.8 * spanPx),
      y: top,
      height: y.place(0) - top,
    };
  };
  return (
    <svg role="img" aria-label={props.summary} onPointerLeave={() => onPoint()}>
      {y.ticks.map(({ value, text }) => (
        <g key={value} class="y tick" transform={`translate(0 ${y.place(value)})`}>
          <line x1={MARGIN_PX.left} x2={size.width - MARGIN_PX.right} />
          <text x={MARGIN_PX.left - 6}>{text}</text>
        </g>
      ))}
      {x.ticks.map(({ value, text }) => (
        <text key={value} class="x tick" x={x.place(value)} y={size.height - 6}>
          {text}
        </text>
      ))}
      {bars.map((bar) => (
        <g key={bar.from} class="bar" onPointerEnter={() => onPoint(bar.caption)}>
          <rect class="reach" {...column(bar, MARGIN_PX.top)} />
          <rect class="value" {...column(bar, y.place(bar.value))} />
          <rect class="alerting" {...column(bar, y.place(bar.alerting ?? 0))} />
        </g>
      ))}
      {rule && <RuleLine rule={rule} x={x} y={y} size={size} />}
    </svg>
  );
}

export function BarChart(props: Props): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const [pointedAt, setPointedAt] = useState<string>();
  return (
    <figure class="chart">
      <div ref={frame}>
        {size.width > 0 && props.bars.length > 0 && (
          <Plot {...props} size={size} onPoint={setPointedAt} />
        )}
      </div>
      <figcaption>{pointedAt ?? props.summary}</figcaption>
    </figure>
  );
}
