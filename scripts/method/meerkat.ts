// The MeerKAT ratings through a running monitor: node dist/scripts/method/meerkat.js DATA [Kafka]
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { anomaliesInTop, EMPTY_SCORE, mean, rocAuc, saveModel } from '#detector';
import {
  type Deployment,
  type Kind,
  submitRate,
  withDeployment,
  withScratch,
} from '../../bench/support/deployment.js';
import { dataFolder, readRatings, trainShipped } from '../labelled-images.js';
import { printHeader, printRow, seedsUpTo } from './report.js';

const VIEWS = 50;
const MODEL_DELAY_MS = 5000;
const TRAIN_RATINGS = 100;

interface Row {
  readonly id: string;
  readonly observationId: string;
  readonly score: number | null;
  readonly model: string;
  readonly alert: boolean;
  readonly flags: string[];
}

const kind = (process.argv.at(3) ?? 'embedded') as Kind;
const ratings = await readRatings(dataFolder());
const isInteresting = ({ id }: Row): boolean => ratings.get(id)! >= 4;
const countOf = (rows: readonly Row[]): number => rows.filter(isInteresting).length;

async function call<Answer>(url: string, method = 'GET', body?: object): Promise<Answer> {
  const response = await fetch(url, {
    method,
    headers: { 'content-type': 'application/json' },
    body: body && JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${method} ${url}: ${await response.text()}`);
  return (await response.json()) as Answer;
}

async function measure(deployment: Deployment): Promise<Record<string, number>> {
  const { archive } = deployment;
  const api = `${archive.url}/api`;
  const list = async (query: string): Promise<Row[]> =>
    (await call<{ items: Row[] }>(`${api}/sources?${query}`)).items;
  const labelOf = (row: Row): string => `${api}/sources/${row.observationId}/label`;
  const rate = (row: Row): Promise<unknown> =>
    call(labelOf(row), 'PUT', { label: isInteresting(row) ? 'interesting' : 'ordinary' });

  await submitRate(deployment, join(dataFolder(), 'mgcls', 'train'), 5130);
  const refresh = await call<{ accepted: boolean; reason: string; model: string }>(
    `${api}/models/refresh`,
    'POST',
  );
  if (!refresh.accepted) throw new Error(`The refresh was held back: ${refresh.reason}`);
  // A scorer hears of the new model a moment after the archive has published it.
  await sleep(MODEL_DELAY_MS);
  const ratedInTrain = (await list('limit=1000')).filter(({ id }) => ratings.has(id));
  const ofTest = `since=${new Date().toISOString()}`;
  await submitRate(deployment, join(dataFolder(), 'mgcls', 'test'), 473);

  const test = await list(`${ofTest}&order=newest&limit=1000`);
  if (test.some(({ model }) => model !== refresh.model))
    throw new Error('A scorer kept the old model');
  const scoresOf = (rows: Row[]): number[] => rows.map(({ score }) => score ?? EMPTY_SCORE);
  const scores = {
    normal: scoresOf(test.filter((row) => !isInteresting(row))),
    anomalous: scoresOf(test.filter(isInteresting)),
  };
  const alerts = test.filter(({ alert }) => alert);

  const given = ratedInTrain.slice(0, TRAIN_RATINGS);
  for (const row of given) await rate(row);
  const taught = await list(`${ofTest}&order=interesting&limit=${VIEWS}`);
  for (const row of given) await call(labelOf(row), 'DELETE');

  const viewed: Row[] = [];
  while (viewed.length < VIEWS) {
    const [next] = await list(`${ofTest}&order=interesting&label=none&limit=1`);
    await rate(next);
    viewed.push(next);
  }
  return {
    empty: test.filter(({ score }) => score === null).length,
    flagged: test.filter(({ flags }) => flags.length > 0).length,
    AUC: rocAuc(scores),
    'in the top 50': anomaliesInTop(scores, VIEWS),
    alerts: alerts.length,
    'of them interesting': countOf(alerts),
    'reviewer, 50 views': countOf(viewed),
    'top 50 after 100 ratings of train': countOf(taught),
  };
}

const short = (value: number): string => `${Number(value.toPrecision(3))}`;
const runs: Record<string, number>[] = [];
for (const seed of seedsUpTo(kind === 'embedded' ? 3 : 1)) {
  const run = await withScratch(async (folder) => {
    const model = join(folder, 'shipped.model');
    // The shipped model is that of seed 1.
    if (seed > 1) await saveModel(await trainShipped(dataFolder(), seed), model);
    return withDeployment(kind, seed > 1 ? ['--model', model] : [], measure);
  });
  if (runs.push(run) === 1) printHeader(['seed', ...Object.keys(run)]);
  printRow([`${seed}`, ...Object.values(run).map(short)]);
}
printRow([
  'mean',
  ...Object.keys(runs[0]).map((name) => short(mean(runs.map((run) => run[name])))),
]);
