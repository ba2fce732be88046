import { anomaliesInTop, EMPTY_SCORE, MEASURES, type Measures } from '#detector';
import type { Format } from '../output/rows.js';
import { writeRows } from '../output/write-rows.js';
import type { Comparison, MethodResult } from './evaluation.js';

const byMeasure = <T>(value: (name: keyof Measures) => T): Record<string, T> =>
  Object.fromEntries(MEASURES.map((name) => [name, value(name)]));

export const intervalText = ({ low, high }: Comparison, name: keyof Measures): string =>
  `${low[name].toFixed(2)}–${high[name].toFixed(2)}`;

function dataRows({ method, threshold }: MethodResult, comparison: Comparison): object[] {
  const { label, scores, value, low, high } = comparison;
  const empty = [...scores.normal, ...scores.anomalous].filter((score) => score === EMPTY_SCORE);
  const counts = { normal: scores.normal.length, anomalous: scores.anomalous.length };
  const ends = MEASURES.flatMap((name): [string, number][] => [
    [`${name}Low`, low[name]],
    [`${name}High`, high[name]],
  ]);
  const head = { method, class: label, ...counts, empty: empty.length, threshold };
  return [{ ...head, ...byMeasure((name) => value[name]), ...Object.fromEntries(ends) }];
}

/** To fit a terminal, the intervals go on a line of their own. */
function tableRows({ method }: MethodResult, comparison: Comparison): object[] {
  const { label, value } = comparison;
  return [
    { method, class: label, ...byMeasure((name) => value[name].toFixed(3)) },
    byMeasure((name) => intervalText(comparison, name)),
  ];
}

export function printResults(results: readonly MethodResult[], format: Format): void {
  const rowsOf = format === 'table' ? tableRows : dataRows;
  const rows = results.flatMap((result) => result.comparisons.flatMap((c) => rowsOf(result, c)));
  writeRows(rows, format);
}

/** For ratings, where what counts is how many good sources a reviewer meets first. */
export function printTopCounts(
  results: readonly MethodResult[],
  top: number,
  format: Format,
): void {
  const rows = results.map(({ method, comparisons: [{ scores, value, low, high }] }) => ({
    method,
    normal: scores.normal.length,
    anomalous: scores.anomalous.length,
    auc: Number(value.auc.toFixed(3)),
    aucLow: Number(low.auc.toFixed(3)),
    aucHigh: Number(high.auc.toFixed(3)),
    top,
    inTop: anomaliesInTop(scores, top),
  }));
  writeRows(rows, format);
}
