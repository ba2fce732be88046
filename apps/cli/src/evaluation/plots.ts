import { EMPTY_SCORE, Random, rocPoints } from '#detector';
import { labelsOf } from './compare.js';
import type { Comparison, MethodResult } from './evaluation.js';
import { type Html, markup } from './html.js';

const PLOT = { width: 520, height: 400, left: 64, right: 504, top: 16, bottom: 352 };
const SHARE_TICKS = [0, 0.2, 0.4, 0.6, 0.8, 1];
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const NORMAL_COLOUR = '#8a8f98';

interface Tick {
  /** From 0 to 1 along the axis. */
  readonly share: number;
  readonly label: string | number;
}

const xAt = (share: number): string => (PLOT.left + share * (PLOT.right - PLOT.left)).toFixed(1);
const yAt = (share: number): string => (PLOT.bottom + share * (PLOT.top - PLOT.bottom)).toFixed(1);
const colourOf = (index: number): string => COLOURS[index % COLOURS.length];

function chart(
  axes: { title: string; xLabel: string; yLabel: string; xTicks: Tick[]; yTicks: Tick[] },
  marks: Html,
): Html {
  const verticals = axes.xTicks.map(
    ({ share, label }) => markup`<path class="grid" d="M${xAt(share)} ${yAt(0)}V${yAt(1)}"/>
      <text x="${xAt(share)}" y="${PLOT.bottom + 18}" text-anchor="middle">${label}</text>`,
  );
  const horizontals = axes.yTicks.map(
    ({ share, label }) => markup`<path class="grid" d="M${xAt(0)} ${yAt(share)}H${xAt(1)}"/>
      <text x="${PLOT.left - 8}" y="${yAt(share)}" dy="4" text-anchor="end">${label}</text>`,
  );
  return markup`<svg viewBox="0 0 ${PLOT.width} ${PLOT.height}" role="img" aria-label="${axes.title}">
    ${verticals}${horizontals}${marks}
    <text x="${xAt(0.5)}" y="${PLOT.height - 8}" text-anchor="middle">${axes.xLabel}</text>
    <text transform="translate(16 ${yAt(0.5)}) rotate(-90)" text-anchor="middle">${axes.yLabel}</text>
  </svg>`;
}

function rocCurve(name: string, { scores, value }: Comparison, index: number, count: number): Html {
  const colour = colourOf(index);
  const corners = rocPoints(scores).map(
    ({ falseAlarms, hits }) =>
      `L${xAt(falseAlarms / scores.normal.length)} ${yAt(hits / scores.anomalous.length)}`,
  );
  return markup`<path d="M${xAt(0)} ${yAt(0)}${corners}" fill="none" stroke="${colour}" stroke-width="2"/>
    <circle cx="${xAt(1 - value.specificity)}" cy="${yAt(value.recall)}" r="4.5" fill="${colour}"/>
    <text x="${xAt(0.97)}" y="${yAt(0.055 * (count - index))}" text-anchor="end" style="fill:${colour}"
      >${name}, AUC ${value.auc.toFixed(2)}</text>`;
}

/** A curve for each method, with a dot at its threshold. */
export function rocPlot(results: readonly MethodResult[]): Html {
  const ticks = SHARE_TICKS.map((share) => ({ share, label: `${100 * share}%` }));
  const curves = results.map(({ method, comparisons }, index) =>
    rocCurve(method, comparisons[0], index, results.length),
  );
  return chart(
    { title: 'ROC curves', xLabel: 'false alarms', yLabel: 'recall', xTicks: ticks, yTicks: ticks },
    markup`<path class="guide" d="M${xAt(0)} ${yAt(0)}L${xAt(1)} ${yAt(1)}"/>${curves}`,
  );
}

/** A strip of dots for each class. The axis is logarithmic, as outlier factors have a long tail. */
export function scorePlot({ normal, anomalous, threshold }: MethodResult): Html {
  const cutouts = [...normal, ...anomalous].filter(({ score }) => score !== EMPTY_SCORE);
  const scores = [threshold, ...cutouts.map(({ score }) => score)];
  const low = scores.reduce((a, b) => Math.min(a, b)) / 1.02;
  const high = scores.reduce((a, b) => Math.max(a, b)) * 1.02;
  const shareOf = (score: number): number => Math.log(score / low) / Math.log(high / low);

  const labels = labelsOf([...normal, ...anomalous]);
  const normalLabels = labelsOf(normal);
  const stripOf = (label: string): number => 1 - (labels.indexOf(label) + 0.5) / labels.length;
  const random = new Random(0);
  const dots = cutouts.map(({ id, label, score }) => {
    const height = stripOf(label) + random.uniform(-0.3, 0.3) / labels.length;
    const colour = normalLabels.includes(label) ? NORMAL_COLOUR : colourOf(1);
    return markup`<circle cx="${xAt(shareOf(score))}" cy="${yAt(height)}" r="3" fill="${colour}"
      opacity="0.7"><title>${id}: ${score.toPrecision(3)}</title></circle>`;
  });
  const xTicks = SHARE_TICKS.map((share) => ({
    share,
    label: (low * (high / low) ** share).toPrecision(3),
  }));
  const yTicks = labels.map((label) => ({ share: stripOf(label), label }));
  return chart(
    { title: 'Scores by class', xLabel: 'score', yLabel: '', xTicks, yTicks },
    markup`${dots}<path class="guide" d="M${xAt(shareOf(threshold))} ${yAt(0)}V${yAt(1)}"/>`,
  );
}
