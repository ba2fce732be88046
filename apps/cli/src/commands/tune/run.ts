import { createWriteStream, existsSync } from 'node:fs';
import { format as formatPath, join, parse as parsePath, resolve } from 'node:path';
import { finished } from 'node:stream/promises';
import {
  type Model,
  saveModel,
  settingRows,
  trialRows,
  tune as selectModel,
  type TuningData,
  type TuningOptions,
} from '#detector';
import { UsageError } from '#settings';
import {
  describeClasses,
  listClasses,
  pickClasses,
  readAll,
  readClasses,
} from '../../labelled/folder.js';
import { prepareFile } from '../../output/prepare-file.js';
import { Progress } from '../../output/progress.js';
import type { Format } from '../../output/rows.js';
import { note } from '../../output/text.js';
import { writeRows } from '../../output/write-rows.js';

export interface TuneOptions {
  out: string;
  table?: string;
  anomalous?: string[];
  maxFilters: number;
  seed: number;
  format: Format;
}

const STAGE_LABELS = { grid: 'COSFIRE settings', sweep: 'Filter counts' };

export async function tune(folder: string, options: TuneOptions): Promise<void> {
  const { out, seed, maxFilters } = options;
  const { table = formatPath({ ...parsePath(out), base: undefined, ext: '.csv' }) } = options;
  if (resolve(table) === resolve(out)) throw new UsageError(`--out and --table are both ${out}`);
  const data = await readSplit(folder, options.anomalous);
  await Promise.all([out, table].map(prepareFile));

  const bars = new Map<string, Progress>();
  const onProgress: TuningOptions['onProgress'] = (stage, done, total) => {
    const bar = bars.get(stage) ?? new Progress(STAGE_LABELS[stage], total);
    bars.set(stage, bar);
    bar.update(done);
  };
  const tuning = selectModel(data, { seed, maxFiltersPerClass: maxFilters, onProgress });

  await saveModel(tuning.model, out);
  const file = createWriteStream(table);
  writeRows(trialRows(tuning), 'csv', file);
  await finished(file.end());

  note(
    `Validated on ${data.valid.length} normal cutouts and ${tuning.syntheticCount} synthetic anomalies`,
  );
  note(`Chose ${describeChoice(tuning.model)}`);
  note(`Wrote the model to ${out} and every result to ${table}`);
  writeRows(settingRows(tuning), options.format);
}

async function readSplit(folder: string, anomalous: string[] | undefined): Promise<TuningData> {
  const [trainFolder, validFolder, testFolder] = ['train', 'valid', 'test'].map((part) =>
    join(folder, part),
  );
  const missing = [trainFolder, validFolder].find((part) => !existsSync(part));
  if (missing) throw new Error(`There is no ${missing}. \`oddlobe split\` makes such folders`);

  const train = listClasses(trainFolder);
  const normal = [...train.keys()];
  const valid = pickClasses(listClasses(validFolder), normal, { folder: validFolder });
  const hasTest = anomalous !== undefined || existsSync(testFolder);
  const test = hasTest ? await readTest(testFolder, normal, anomalous) : undefined;
  return { train: await readClasses(train), valid: await readAll(valid), test };
}

async function readTest(
  folder: string,
  normalNames: string[],
  anomalousNames: string[] | undefined,
): Promise<TuningData['test']> {
  const trained = anomalousNames?.find((label) => normalNames.includes(label));
  if (trained !== undefined) throw new UsageError(`${trained} is in train, so it is not anomalous`);
  const classes = listClasses(folder);
  const others = [...classes.keys()].filter((label) => !normalNames.includes(label));
  const anomalous = pickClasses(classes, anomalousNames ?? others, { folder, flag: '--anomalous' });
  if (anomalous.size === 0) return void note(`${folder} has no anomalous class to report on`);

  const normal = pickClasses(classes, normalNames, { folder });
  note(`Reporting on ${describeClasses(anomalous)} against ${describeClasses(normal)}`);
  return { normal: await readAll(normal), anomalous: await readAll(anomalous) };
}

function describeChoice({ recipe }: Model): string {
  const { cosfire, filtersPerClass, lof, contamination } = recipe;
  return (
    `σ ${cosfire.sigma}, radius ${Math.max(...cosfire.radii)}, t₁ ${cosfire.threshold}, ` +
    `blur ${cosfire.blurBase} + ${cosfire.blurSlope}ρ, ${filtersPerClass} filters per class, ` +
    `k ${lof.neighbours}, ${lof.metric}, contamination ${contamination}`
  );
}
