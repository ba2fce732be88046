import { MEASURES, type Measures } from '#detector';
import { labelsOf } from './compare.js';
import type { Evaluation, MethodResult } from './evaluation.js';
import { gallery } from './gallery.js';
import { type Html, markup } from './html.js';
import { rocPlot, scorePlot } from './plots.js';
import { intervalText } from './print-results.js';

const HEADINGS: Record<keyof Measures, string> = {
  auc: 'ROC AUC',
  gMean: 'G‑mean',
  precision: 'Precision',
  recall: 'Recall',
  specificity: 'Specificity',
  averagePrecision: 'Average precision',
  recallAt1Pct: 'Recall at 1% false alarms',
  recallAt5Pct: 'Recall at 5% false alarms',
};

const STYLE = markup`
  :root { color-scheme: light dark; --faint: #8884; --soft: light-dark(#59606b, #a4abb6); }
  body { font: 15px/1.5 system-ui, sans-serif; max-width: 1120px; margin: 2rem auto; padding: 0 1rem; }
  h1 { font-size: 1.6rem; margin: 0; }
  h2 { font-size: 1.15rem; margin: 2rem 0 0; }
  p { margin: 0.25rem 0 0.75rem; overflow-wrap: anywhere; }
  p, small { color: var(--soft); }
  .wide { overflow-x: auto; }
  table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
  th, td { padding: 0.3rem 0.6rem; text-align: right; border-bottom: 1px solid var(--faint); }
  thead th { vertical-align: bottom; line-height: 1.25; }
  tr > :nth-child(-n + 2) { text-align: left; }
  td { white-space: nowrap; line-height: 1.25; }
  tbody tr:first-child { background: #8881; font-weight: 600; }
  small { font-weight: 400; }
  .plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 380px), 1fr)); gap: 0 2rem; }
  svg text { fill: currentColor; font-size: 13px; }
  .grid { stroke: var(--faint); }
  .guide { stroke: var(--soft); stroke-dasharray: 5 4; }
  .gallery { display: grid; grid-template-columns: repeat(auto-fill, minmax(128px, 1fr)); gap: 0.6rem; }
  figure { margin: 0; }
  figcaption { line-height: 1.3; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  img { width: 100%; display: block; border-radius: 3px; }`;

function measuresTable(results: readonly MethodResult[]): Html {
  const bodies = results.map(({ method, comparisons }) => {
    const rows = comparisons.map((comparison) => {
      const cells = MEASURES.map(
        (name) => markup`<td>${comparison.value[name].toFixed(2)}<br>
          <small>${intervalText(comparison, name)}</small></td>`,
      );
      return markup`<tr><td>${method}</td><td>${comparison.label}</td>
        <td>${comparison.scores.anomalous.length}</td>${cells}</tr>`;
    });
    return markup`<tbody>${rows}</tbody>`;
  });
  const headings = ['Method', 'Class', 'Sources', ...MEASURES.map((name) => HEADINGS[name])];
  const head = headings.map((heading) => markup`<th>${heading}</th>`);
  return markup`<div class="wide"><table><thead><tr>${head}</tr></thead>${bodies}</table></div>`;
}

/** One page that needs no other file and no network. */
export async function renderReport(evaluation: Evaluation): Promise<string> {
  const { folder, modelId, thresholdRule, results } = evaluation;
  const [model] = results;
  const title = `${labelsOf(model.anomalous).join(' + ')} against ${labelsOf(model.normal).join(' + ')}`;
  const page = markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8"><title>${title} · oddlobe</title>
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,"><style>${STYLE}</style></head><body>
    <h1>${title}</h1>
    <p>Model ${modelId} (${model.method} recipe) on ${model.anomalous.length} anomalous and
      ${model.normal.length} normal cutouts in ${folder}.
      The threshold, ${model.threshold.toPrecision(4)}, is ${thresholdRule}.
      Under each figure is its 95% bootstrap interval.</p>
    ${measuresTable(results)}
    <div class="plots">
      <section><h2>ROC</h2><p>A dot marks the threshold.</p>${rocPlot(results)}</section>
      <section><h2>Scores</h2><p>The dashed line is the threshold.</p>${scorePlot(model)}</section>
    </div>
    ${await gallery(model)}
    </body></html>\n`;
  return page.markup;
}
