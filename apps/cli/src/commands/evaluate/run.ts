import { writeFile } from 'node:fs/promises';
import {
  AREA_BASELINE,
  bestThreshold,
  Detector,
  EMPTY_SCORE,
  loadModel,
  type Method,
  type Model,
  modelMethod,
  pcaBaseline,
  widthBaseline,
} from '#detector';
import { UsageError } from '#settings';
import { compare, rank, scoresOf, type Sides } from '../../evaluation/compare.js';
import type { Evaluation } from '../../evaluation/evaluation.js';
import { printResults, printTopCounts } from '../../evaluation/print-results.js';
import { readRatings } from '../../evaluation/ratings.js';
import { renderReport } from '../../evaluation/report.js';
import { listClasses, pickClasses, readAll } from '../../labelled/folder.js';
import { prepareFile } from '../../output/prepare-file.js';
import type { Format } from '../../output/rows.js';
import { note } from '../../output/text.js';

export interface EvaluateOptions {
  normal?: string[];
  anomalous?: string[];
  ratings?: string;
  top: number;
  model?: string;
  valid?: string;
  validAnomalous?: string[];
  threshold?: number;
  baselines?: string;
  report?: string;
  seed: number;
  format: Format;
}

export async function evaluate(folder: string, options: EvaluateOptions): Promise<void> {
  const { normal, anomalous, ratings, seed, report } = options;
  const sides =
    ratings === undefined
      ? listSides(folder, { normal, anomalous, flag: '--anomalous' })
      : await readRatings(ratings, folder);
  const valid = listValid(options);
  if (report !== undefined) await prepareFile(report);
  const model = await loadModel(options.model);

  const baselines = await fitBaselines(model, options.baselines);
  const methods = [
    modelMethod(new Detector(model)),
    ...baselines,
    ...(ratings === undefined ? [] : [AREA_BASELINE]),
  ];
  const { thresholds, thresholdRule } = await setThresholds(methods, valid, model, options);
  const results = (await rank(methods, sides)).map((ranking, i) =>
    compare(ranking, { method: methods[i].name, threshold: thresholds[i], seed }),
  );
  const evaluation = { folder, modelId: model.id, thresholdRule, results };

  summarise(evaluation, ratings === undefined);
  if (ratings === undefined) printResults(results, options.format);
  else printTopCounts(results, options.top, options.format);
  if (report !== undefined) await writeFile(report, await renderReport(evaluation));
}

function listSides(
  folder: string,
  { normal, anomalous, flag }: { normal?: string[]; anomalous?: string[]; flag: string },
): Sides {
  if (!normal || !anomalous) throw new UsageError('give --normal and --anomalous, or --ratings');
  const both = normal.find((label) => anomalous.includes(label));
  if (both !== undefined) throw new UsageError(`${both} is in both --normal and ${flag}`);
  const classes = listClasses(folder);
  return {
    normal: pickClasses(classes, normal, { folder, flag: '--normal' }),
    anomalous: pickClasses(classes, anomalous, { folder, flag }),
  };
}

function listValid(options: EvaluateOptions): Sides | undefined {
  const { valid, normal, validAnomalous } = options;
  if (valid === undefined) {
    if (validAnomalous) throw new UsageError('--valid-anomalous needs --valid');
    return undefined;
  }
  const anomalous = validAnomalous ?? options.anomalous;
  return listSides(valid, { normal, anomalous, flag: '--valid-anomalous' });
}

async function fitBaselines(model: Model, folder: string | undefined): Promise<Method[]> {
  if (folder === undefined) return [];
  const training = await readAll(listClasses(folder));
  return [pcaBaseline, widthBaseline].map((fit) => fit(training, model.recipe.contamination));
}

async function setThresholds(
  methods: readonly Method[],
  valid: Sides | undefined,
  model: Model,
  options: EvaluateOptions,
): Promise<{ thresholds: number[]; thresholdRule: string }> {
  if (valid) {
    const thresholds = (await rank(methods, valid)).map(scoresOf).map(bestThreshold);
    return { thresholds, thresholdRule: `the one with the best G-mean on ${options.valid}` };
  }
  const thresholds = methods.map(({ threshold }) => threshold);
  if (options.threshold !== undefined) {
    return { thresholds: thresholds.with(0, options.threshold), thresholdRule: 'as given' };
  }
  const percent = Number((100 * model.recipe.contamination).toFixed(1));
  return { thresholds, thresholdRule: `the score that ${percent}% of training sources exceed` };
}

function summarise(
  { modelId, thresholdRule, results: [result] }: Evaluation,
  usesThreshold: boolean,
): void {
  const { normal, anomalous, threshold } = result;
  const empty = [...normal, ...anomalous].filter(({ score }) => score === EMPTY_SCORE).length;
  note(`Model ${modelId} on ${normal.length} normal and ${anomalous.length} anomalous cutouts`);
  if (empty > 0) note(`Empty cutouts, which rank lowest and are never flagged: ${empty}`);
  if (usesThreshold) note(`The threshold, ${threshold.toPrecision(4)}, is ${thresholdRule}`);
}
