import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { History } from '#history';
import type { Figure } from '../figure.js';
import { ScoreStream } from '../support/score-stream.js';
import { elapsedMs, mean, median } from '../support/timing.js';

const SOURCES = 1_000_000;
const BATCH = 250;
const TRIALS = 2;
const TRIAL_SOURCES = 50_000;
const REPEATS = 5;

/** A history of a million sources beside an empty one. It needs some 14 GB of disk. */
export async function measure(): Promise<Figure[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'oddlobe-bench-'));
  try {
    const stream = await ScoreStream.create();
    const full = join(scratch, 'full');
    await ingestRate(full, stream, SOURCES);
    const memory = { measure: 'history: memory after 1,000,000 sources', ...residentMemory() };
    const figures = [memory, ...diskUse(full), ...(await queryTimes(full))];

    // In turns, so that both meet the same machine.
    const rates = { empty: [] as number[], full: [] as number[] };
    for (let trial = 0; trial < TRIALS; trial++) {
      rates.empty.push(await ingestRate(join(scratch, `empty-${trial}`), stream, TRIAL_SOURCES));
      rates.full.push(await ingestRate(full, stream, TRIAL_SOURCES));
    }
    const ingest = {
      measure: 'history: ingest at 1,000,000 sources',
      value: mean(rates.full),
      unit: 'sources/s',
      baseline: { name: 'empty', value: mean(rates.empty) },
      target: { atLeast: 0.8 },
    };
    return [ingest, ...figures];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** Up to the last Parquet file being published. Making up the records is timed too. */
async function ingestRate(folder: string, stream: ScoreStream, count: number): Promise<number> {
  const history = await History.open(folder);
  const ms = await elapsedMs(async () => {
    for (let stored = 0; stored < count; stored += BATCH) {
      await history.store(stream.nextBatch(BATCH));
    }
    await history.close();
  });
  return (1000 * count) / ms;
}

function residentMemory(): Omit<Figure, 'measure'> {
  return { value: process.memoryUsage.rss() / 1e6, unit: 'MB', target: { atMost: 1000 } };
}

function diskUse(folder: string): Figure[] {
  const parquet = ['sources', 'alerts'].flatMap((table) => {
    const path = join(folder, 'parquet', table);
    return readdirSync(path).map((file) => join(path, file));
  });
  const files = { DuckDB: [join(folder, 'history.duckdb')], Parquet: parquet };
  return Object.entries(files).map(([name, paths]) => ({
    measure: `history: disk, ${name}`,
    value: paths.reduce((sum, path) => sum + statSync(path).size, 0) / SOURCES,
    unit: 'bytes/source',
  }));
}

async function queryTimes(folder: string): Promise<Figure[]> {
  const history = await History.open(folder);
  const { sources } = history;
  const figures: Figure[] = [];
  const time = async (
    name: string,
    ask: (run: number) => unknown,
    atMost?: number,
  ): Promise<void> => {
    const times: number[] = [];
    for (let run = 0; run < REPEATS; run++) times.push(await elapsedMs(() => ask(run)));
    const target = atMost === undefined ? undefined : { atMost };
    figures.push({ measure: `history: ${name}`, value: median(times), unit: 'ms', target });
  };

  const top = { order: 'rarity', limit: 100 } as const;
  await time('the top 100', () => sources.list(top), 200);
  const ids = (await sources.list(top)).items.map((row) => row.observationId);
  await time('a cone of 1°', (run) => sources.list({ ...top, ra: 50 * run, dec: 20, radius: 1 }));
  await time("a source's explanation", (run) => sources.find(ids[run]));
  await time("a source's pixels", (run) => sources.cleaned(ids[run]));
  await time('the overview', () => history.overview({}));
  await time('a label, then more like it', async (run) => {
    await history.labels.set(ids[run], { label: 'interesting', note: '' });
    await sources.list({ ...top, order: 'interesting' });
  });
  await history.close();
  return figures;
}
