import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Detector, loadModel, Random } from '#detector';
import { History } from '#history';
import type { Score } from '#messages';
import type { Figure } from '../figure.js';
import { cutoutFiles, realData } from '../support/data.js';
import { scoreOf } from '../support/score-of.js';
import { elapsedMs, mean, median } from '../support/timing.js';

const FULL = { sources: 1_000_000, probes: 100, everyNthFile: 1 };
const QUICK = { sources: 100_000, probes: 30, everyNthFile: 4 };
type Size = typeof FULL;

const BATCH = 1000;
const WANTED = 10;
const NEIGHBOURS = 20;

type Described = Score & { descriptor: Float32Array };

/** The ten most similar sources among a million, against the exact ten. It needs 2 GB of disk. */
export async function measure({ isQuick }: { isQuick: boolean }): Promise<Figure[]> {
  const size = isQuick ? QUICK : FULL;
  const folder = mkdtempSync(join(tmpdir(), 'oddlobe-bench-'));
  try {
    const probes = await fill(folder, size, scatteredAbout(await realScores(size)));
    const history = await History.open(folder);
    return await compare(history, probes).finally(() => history.close());
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function compare({ sources }: History, probes: Probe[]): Promise<Figure[]> {
  const [{ source: first }] = probes;
  const scanMs = await elapsedMs(() => sources.similar(first.observationId, { limit: WANTED }));
  const indexMs = await elapsedMs(() => sources.indexDescriptors(first.bank));
  const [times, shares]: number[][] = [[], []];
  for (const { source, nearest } of probes) {
    const started = performance.now();
    const found = await sources.similar(source.observationId, { limit: WANTED });
    times.push(performance.now() - started);
    shares.push(nearest.filter(({ id }) => found!.some((row) => row.id === id)).length / WANTED);
  }
  const name = `similar sources among ${sources.count().toLocaleString('en')}`;
  return [
    { measure: name, value: median(times), unit: 'ms', target: { atMost: 100 } },
    { measure: `${name}: first request, a scan`, value: scanMs, unit: 'ms' },
    { measure: `${name}: building the index`, value: indexMs / 1000, unit: 's' },
    {
      measure: `${name}: of the exact ten`,
      value: 100 * mean(shares),
      unit: '%',
      target: { atLeast: 95 },
    },
  ];
}

async function realScores({ everyNthFile }: Size): Promise<Described[]> {
  const detector = new Detector(await loadModel());
  const meerkat = realData('data', 'mgcls', 'test');
  const files = [...cutoutFiles(), ...readdirSync(meerkat).map((name) => join(meerkat, name))];
  const scores: Score[] = [];
  for (const file of files.filter((_, i) => i % everyNthFile === 0))
    scores.push(await scoreOf(detector, file, readFileSync(file)));
  return scores.filter((score): score is Described => score.descriptor !== null);
}

/**
 * Makes up source n near a real one. It strays from it as that one's 20 nearest do, so that
 * descriptors vary in as many directions as real ones, and in no more.
 */
function scatteredAbout(real: Described[]): (n: number) => Described {
  const random = new Random(1);
  const centres = real.map((score) => ({
    score,
    neighbours: real
      .map(({ descriptor }) => ({ descriptor, far: squaredDistance(descriptor, score.descriptor) }))
      .sort((a, b) => a.far - b.far)
      .slice(1, 1 + NEIGHBOURS),
  }));
  return (n) => {
    const { score, neighbours } = random.pick(centres);
    const descriptor = score.descriptor.slice();
    for (const { descriptor: other } of neighbours) {
      const weight = random.normal(0, 1 / Math.sqrt(NEIGHBOURS));
      for (let i = 0; i < other.length; i++) {
        descriptor[i] += weight * (other[i] - score.descriptor[i]);
      }
    }
    const id = `source-${n}`;
    return { ...score, id, observationId: id, descriptor, cleaned: null, pixels: null };
  };
}

/** One of the first sources, and its exact nearest, which are noted as they go by. */
interface Probe {
  source: Described;
  nearest: { id: string; far: number }[];
}

async function fill(
  folder: string,
  size: Size,
  sourceOf: (n: number) => Described,
): Promise<Probe[]> {
  const history = await History.open(folder);
  const probes: Probe[] = [];
  for (let stored = 0; stored < size.sources; stored += BATCH) {
    const scores = Array.from({ length: BATCH }, (_, i) => sourceOf(stored + i));
    if (stored === 0)
      probes.push(...scores.slice(0, size.probes).map((source) => ({ source, nearest: [] })));
    for (const probe of probes) for (const score of scores) noteIfNear(probe, score);
    await history.store({ scores });
  }
  await history.close();
  return probes;
}

function noteIfNear({ source, nearest }: Probe, other: Described): void {
  const limit = nearest[WANTED - 1]?.far ?? Infinity;
  const far = squaredDistance(source.descriptor, other.descriptor, limit);
  if (other === source || far >= limit) return;
  nearest.push({ id: other.id, far });
  nearest.sort((a, b) => a.far - b.far).splice(WANTED);
}

/** Gives up once it has passed `limit`. */
function squaredDistance(a: Float32Array, b: Float32Array, limit = Infinity): number {
  let sum = 0;
  for (let i = 0; i < a.length && sum < limit; i++) sum += (a[i] - b[i]) ** 2;
  return sum;
}
