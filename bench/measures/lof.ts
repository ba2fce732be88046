import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { Detector, samplesForRefresh, type Model } from '#detector';
import type { SkyImage } from '#imaging';
import type { FittedLof } from '#lof';
import type { Figure } from '../figure.js';
import { bothModels, readCutouts } from '../support/cutouts.js';
import { manySources } from '../support/many-sources.js';
import { runPython, supportScript } from '../support/processes.js';
import type { Refit, RefitTask } from '../support/refit-worker.js';
import { stageTimes } from '../support/stages.js';
import { mean } from '../support/timing.js';

const REFERENCES = 10_000;

/** Scoring against 10,000 references, and refitting them. The cutouts scored are not among them. */
export async function* measure(): AsyncGenerator<Figure> {
  const [train, test] = [await readCutouts('train'), await readCutouts('test')];
  for (const [name, model] of Object.entries(await bothModels())) {
    yield* await measureModel(`${name} recipe`, model, train, test);
  }
}

async function measureModel(
  name: string,
  model: Model,
  train: SkyImage[],
  test: SkyImage[],
): Promise<Figure[]> {
  const samples = manySources(model, train, samplesForRefresh(REFERENCES));
  const task = { model, samples, maxReferences: REFERENCES };
  const { refitted, refreshMs, lofMs } = await refitWhileScoring(task, test);
  const baseline = { name: 'scikit-learn', value: await scikitLearnMs(refitted.lof) };
  const times = stageTimes(new Detector(refitted), test);
  const subject = `${refitted.references.length.toLocaleString('en')} references, ${name}`;
  return [
    {
      measure: `LOF against ${subject}`,
      value: mean(times.map(({ score }) => score)),
      unit: 'ms',
      baseline: { name: 'describe', value: mean(times.map(({ describe }) => describe)) },
      target: { atMost: 0.25 },
    },
    { measure: `LOF fit of ${subject}`, value: lofMs, unit: 'ms', baseline, target: { atMost: 3 } },
    {
      measure: `whole refresh of ${subject}`,
      value: refreshMs,
      unit: 'ms',
      baseline,
      target: { atMost: 3 },
    },
  ];
}

async function refitWhileScoring(task: RefitTask, images: SkyImage[]): Promise<Refit> {
  const detector = new Detector(task.model);
  const worker = new Worker(new URL('../support/refit-worker.js', import.meta.url), {
    workerData: task,
  });
  let isRefitting = true;
  const refit = once(worker, 'message').finally(() => (isRefitting = false)) as Promise<[Refit]>;
  const score = async (): Promise<void> => {
    for (let next = 0; isRefitting; next++) {
      detector.assess(images[next % images.length]);
      await setImmediate();
    }
  };
  const [[outcome]] = await Promise.all([refit, score()]);
  return outcome;
}

/** On the very matrix that our LOF was fitted to, with nothing else running. */
async function scikitLearnMs({ references, neighbours, metric }: FittedLof): Promise<number> {
  const folder = await mkdtemp(join(tmpdir(), 'oddlobe-bench-'));
  try {
    const file = join(folder, 'references.f32');
    await writeFile(file, references.values);
    const settings = [String(references.columns), String(neighbours), metric];
    const [ms] = await runPython([supportScript('sklearn_fit.py'), file, ...settings]);
    return ms;
  } finally {
    await rm(folder, { recursive: true });
  }
}
