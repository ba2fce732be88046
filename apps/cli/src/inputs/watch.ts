import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Catalogue, ImageError, ImageFile } from '#imaging';
import { note } from '../output/text.js';
import { type Input, type InputProblem, problemWith } from './input.js';
import { isImage, statOf, walk } from './list-files.js';
import type { WatchOptions } from './options.js';
import { badRowsOf, checkFile, loadCatalogue, readFile } from './read-inputs.js';
import { defaultStatePath, keyOf, SentFiles } from './sent-files.js';

/** Scanning waits this many times its own length, so a huge folder costs a tenth of a core. */
const REST_FACTOR = 9;

export interface Watch {
  /** Where the files go. What one monitor accepted says nothing about another. */
  destination: string;
  signal: AbortSignal;
  /** How long a file must stay unchanged before it is read. */
  settleMs?: number;
  /** How long a file that is cut short may stay unchanged before it is reported. */
  patienceMs?: number;
}

export interface LandedFile {
  file: string;
  inputs: AsyncIterable<Input> | Iterable<Input>;
  /** Call this once every input is accepted. Otherwise the file comes again after a restart. */
  markSent(): void;
}

/** One version of a file. Writing to the file makes another. */
interface Sighting {
  readonly stamp: string;
  readonly sinceMs: number;
  state: 'settling' | 'incomplete' | 'handled';
}

/**
 * Yields each file in the folders once it is whole, and again whenever it changes. It scans, since
 * the system's change events do not cross network file systems and are dropped in a burst.
 */
export async function* watchInputs(
  paths: string[],
  options: WatchOptions,
  watch: Watch,
): AsyncGenerator<LandedFile> {
  const missing = paths.find((path) => !statOf(path));
  if (missing !== undefined) throw new Error(`${missing}: no such file or directory`);
  const catalogue = await loadCatalogue(options);
  try {
    yield* landedFiles(paths, options, watch, catalogue);
  } finally {
    catalogue?.close();
  }
}

async function* landedFiles(
  paths: string[],
  options: WatchOptions,
  { destination, signal, settleMs = 500, patienceMs = 30_000 }: Watch,
  catalogue: Catalogue | undefined,
): AsyncGenerator<LandedFile> {
  const job = jobKey(paths, options, destination);
  const keyFor = (file: string, { stamp }: Sighting): string => keyOf(job, resolve(file), stamp);

  let sightings = scan(paths, new Map());
  const statePath = options.watchState ?? defaultStatePath(job);
  const sent = new SentFiles(statePath, new Set([...sightings].map((entry) => keyFor(...entry))));
  note(`Watching ${paths.join(', ')}. Files sent before: ${sent.size} (recorded in ${statePath})`);
  const badRows = badRowsOf(catalogue, options);
  if (badRows.length > 0) yield { file: badRows[0].file, inputs: badRows, markSent() {} };

  for (let restMs = settleMs; await rest(restMs, signal);) {
    const startMs = performance.now();
    sightings = scan(paths, sightings);
    restMs = Math.max(settleMs, REST_FACTOR * (performance.now() - startMs));
    for (const [file, sighting] of sightings) {
      if (signal.aborted) return;
      const waitMs = sighting.state === 'incomplete' ? patienceMs : settleMs / 2;
      if (sighting.state === 'handled' || startMs - sighting.sinceMs < waitMs) continue;
      const key = keyFor(file, sighting);
      if (sent.wasSentEarlier(key) || !isImage(file, options)) sighting.state = 'handled';
      const inputs =
        sighting.state !== 'handled' && (await take(file, sighting, options, catalogue));
      if (inputs) yield { file, inputs, markSent: () => sent.add(key) };
    }
  }
}

/** False once the watch is to end. */
const rest = (ms: number, signal: AbortSignal): Promise<boolean> =>
  delay(ms, true, { signal }).catch(() => false);

function jobKey(paths: string[], options: WatchOptions, destination: string): string {
  const { catalogue, findSources, hdu, plane, cutoutSize } = options;
  const folders = paths.map((path) => resolve(path)).sort();
  const { beam, raColumn, decColumn, idColumn, carryColumns } = options;
  const newer = [beam, raColumn, decColumn, idColumn, carryColumns];
  return keyOf(
    folders,
    destination,
    catalogue && stampOf(catalogue),
    findSources,
    hdu,
    plane,
    cutoutSize,
    // Left out when unused, so that a record kept by 0.1.0 is still found.
    ...(newer.some((flag) => flag !== undefined) ? newer : []),
  );
}

/** The change time catches a file replaced by one with the same size and modification time. */
function stampOf(file: string): string | undefined {
  const stats = statOf(file);
  return stats && `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

function scan(paths: string[], earlier: Map<string, Sighting>): Map<string, Sighting> {
  const sightings = new Map<string, Sighting>();
  for (const file of paths.flatMap((path) => [...walk(path)])) {
    const [stamp, known] = [stampOf(file), earlier.get(file)];
    if (stamp === undefined) continue;
    const fresh: Sighting = { stamp, sinceMs: performance.now(), state: 'settling' };
    sightings.set(file, known?.stamp === stamp ? known : fresh);
  }
  return sightings;
}

/** The file's inputs, or nothing while its writer may only have paused. */
async function take(
  file: string,
  sighting: Sighting,
  options: WatchOptions,
  catalogue: Catalogue | undefined,
): Promise<AsyncIterable<Input> | InputProblem[] | undefined> {
  const isFirstLook = sighting.state === 'settling';
  sighting.state = 'handled';
  try {
    checkFile(file);
    (await ImageFile.open(file, options)).close();
    // A long backlog leaves time for a writer to start again after the scan.
    return stampOf(file) === sighting.stamp ? readFile(file, options, catalogue) : undefined;
  } catch (error) {
    const problem = problemWith(file, error);
    if (!isFirstLook || !mayBeUnfinished(file, error)) return [problem];
    sighting.state = 'incomplete';
    note(`${file}: waiting for the rest (${problem.problem})`);
    return undefined;
  }
}

const mayBeUnfinished = (file: string, error: unknown): boolean =>
  statOf(file)?.size === 0 ||
  (error instanceof ImageError && (error.kind === 'truncated' || error.kind === 'corrupt'));
