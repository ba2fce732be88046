import { setMaxListeners } from 'node:events';
import { stopSignal } from '#common';
import type { MonitorOptions } from '../../client/options.js';
import { Patience } from '../../client/patience.js';
import { listFiles } from '../../inputs/list-files.js';
import { type WatchOptions, cutsFields } from '../../inputs/options.js';
import { readInputs } from '../../inputs/read-inputs.js';
import { watchInputs } from '../../inputs/watch.js';
import { Progress } from '../../output/progress.js';
import { note } from '../../output/text.js';
import type { Destination } from '../../submit/destination.js';
import { httpDestination } from '../../submit/http-destination.js';
import { Submission } from '../../submit/submission.js';

export interface SubmitOptions extends MonitorOptions, WatchOptions {
  concurrency: number;
  patience: number;
}

/** How a watch is meant to end, as opposed to the errors that can stop it. */
const INTERRUPTED = Symbol('interrupted');

export async function submit(paths: string[], options: SubmitOptions): Promise<void> {
  const files = options.watch ? undefined : listFiles(paths, options);
  const stop = new AbortController();
  const { signal } = stop;
  setMaxListeners(Infinity, signal);
  const patience = new Patience(options.watch ? Infinity : options.patience, signal);
  const destination = await connect(options, patience);
  const progress = new Progress('submitting', cutsFields(options) ? undefined : files?.length);
  const submission = new Submission({
    send: (cutout) =>
      patience.retry(() => destination.send({ ...cutout, beamArcsec: options.beam })),
    concurrency: options.concurrency,
    progress,
    stop,
  });

  try {
    if (files) await submission.add(readInputs(files, options));
    else await sendAsTheyLand(paths, options, { submission, destination, stop });
  } finally {
    await submission.settled();
    await destination.close();
    progress.end();
  }
  conclude(submission, signal);
}

async function connect(options: SubmitOptions, patience: Patience): Promise<Destination> {
  if (options.url) return httpDestination(options);
  const { kafkaDestination } = await import('../../submit/kafka-destination.js');
  return kafkaDestination(options, patience);
}

async function sendAsTheyLand(
  paths: string[],
  options: SubmitOptions,
  {
    submission,
    destination,
    stop,
  }: { submission: Submission; destination: Destination; stop: AbortController },
): Promise<void> {
  stopSignal().addEventListener('abort', () => stop.abort(INTERRUPTED));
  const watch = { destination: destination.name, signal: stop.signal };
  for await (const landed of watchInputs(paths, options, watch)) {
    await submission.add(landed.inputs, () => landed.markSent());
  }
}

function conclude({ accepted, failed }: Submission, signal: AbortSignal): void {
  note(`${accepted} ${accepted === 1 ? 'cutout' : 'cutouts'} accepted`);
  if (signal.aborted && signal.reason !== INTERRUPTED) throw signal.reason;
  if (failed > 0) throw new Error(`${failed} of ${accepted + failed} not accepted`);
}
