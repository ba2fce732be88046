import { parentPort, workerData } from 'node:worker_threads';
import { DEFAULT_ALERT_RATE, refreshModel, type Model, type StoredSample } from '#detector';
import { fitLof } from '#lof';

export interface RefitTask {
  readonly model: Model;
  readonly samples: StoredSample[];
  readonly maxReferences: number;
}

export interface Refit {
  readonly refitted: Model;
  /** The whole refresh: LOF, all else that is learnt, and the checks on the candidate. */
  readonly refreshMs: number;
  /** The part that scikit-learn does too, timed again by itself. */
  readonly lofMs: number;
}

const { model, samples, maxReferences } = workerData as RefitTask;
const options = { alertRate: DEFAULT_ALERT_RATE, seed: 1, maxReferences };
const start = performance.now();
const { candidate, reason } = refreshModel(model, samples, options);
if (!candidate) throw new Error(reason);
const refreshed = performance.now();
fitLof(candidate.lof.references, candidate.recipe.lof);
const [refreshMs, lofMs] = [refreshed - start, performance.now() - refreshed];
parentPort?.postMessage({ refitted: candidate, refreshMs, lofMs } satisfies Refit);
