import { parentPort, workerData } from 'node:worker_threads';
import { DEFAULT_ALERT_RATE, refreshModel, type Model, type StoredSample } from '#detector';

export interface RefitTask {
  readonly model: Model;
  readonly samples: StoredSample[];
  readonly maxReferences: number;
}

export interface Refit {
  readonly refitted: Model;
  /** The whole refresh: LOF, all else that is learnt, and the checks on the candidate. */
  readonly ms: number;
}

const { model, samples, maxReferences } = workerData as RefitTask;
const options = { alertRate: DEFAULT_ALERT_RATE, seed: 1, maxReferences };
const start = performance.now();
const { candidate, reason } = refreshModel(model, samples, options);
if (!candidate) throw new Error(reason);
parentPort?.postMessage({ refitted: candidate, ms: performance.now() - start } satisfies Refit);
