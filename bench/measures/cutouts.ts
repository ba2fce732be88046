import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Detector, loadModel } from '#detector';
import { readImage, writeFits } from '#imaging';
import { simulateNoise } from '#simulator';
import type { Figure, Form } from '../figure.js';
import { imageFiles, realData } from '../support/data.js';
import { runPython, supportScript } from '../support/processes.js';
import { elapsedMs, mean, median } from '../support/timing.js';

const TIMED_SETS = { FIRST: 'first-fits', MeerKAT: 'mgcls' };
const RIVALS = [
  {
    name: 'reference.py',
    atLeast: 150,
    args: () => [realData('reference', 'reference.py'), 'time'],
  },
  { name: 'ResNet-18', atLeast: 8, args: () => [supportScript('resnet_features.py')] },
];
/** Node compiles code that runs once a cutout only after a few thousand of them. */
const WARM_UP_CUTOUTS = 6000;
const TURNS = { full: 5, quick: 1 };
const SLOWEST_RETIMED = 20;
const RETRIES = 3;

/** The shipped model on one core, from a file on disk to its score. */
export async function* measure({ isQuick }: Form): AsyncGenerator<Figure> {
  const detector = new Detector(await loadModel());
  const timeOf = (read: () => Buffer): Promise<number> =>
    elapsedMs(async () => detector.assess(await readImage(read())));
  const timesOf = async (files: string[]): Promise<number[]> => {
    const times: number[] = [];
    for (const file of files) times.push(await timeOf(() => readFileSync(file)));
    return times;
  };
  /** The least of several tries, since one may meet a pause of the machine. */
  const leastTimeOf = async (read: () => Buffer): Promise<number> => {
    let leastMs = Infinity;
    for (let i = 0; i < RETRIES; i++) leastMs = Math.min(leastMs, await timeOf(read));
    return leastMs;
  };

  const sets = Object.entries(TIMED_SETS).map(([name, set]) => ({
    name,
    files: imageFiles(set, 'test'),
    times: [] as number[],
  }));
  for (let scored = 0; scored < WARM_UP_CUTOUTS;)
    for (const { files } of sets) scored += (await timesOf(files)).length;
  // All take turns, so that a slow spell of the machine falls on each.
  const rivals = RIVALS.map((rival) => ({ ...rival, times: [] as number[] }));
  for (let turn = 0; turn < (isQuick ? TURNS.quick : TURNS.full); turn++) {
    for (const { args, times } of rivals) {
      times.push(...(await runPython(args())));
      for (const set of sets) set.times.push(...(await timesOf(set.files)));
    }
  }
  for (const { name, atLeast, times } of rivals) {
    if (times.length === 0) console.error(`${name} is left out: it needs torch and torchvision`);
    for (const set of times.length > 0 ? sets : []) {
      yield {
        measure: `${set.name} cutouts, file to score`,
        value: 1000 / mean(set.times),
        unit: 'cutouts/s',
        baseline: { name, value: 1000 / mean(times) },
        target: { atLeast },
      };
    }
  }

  const files = realCutouts(isQuick ? 'test' : '');
  const times = await timesOf(files);
  const slowest = { file: '', ms: 0 };
  const ranked = files.map((file, i) => ({ file, ms: times[i] })).sort((a, b) => b.ms - a.ms);
  for (const { file } of ranked.slice(0, SLOWEST_RETIMED)) {
    const ms = await leastTimeOf(() => readFileSync(file));
    if (ms > slowest.ms) Object.assign(slowest, { file, ms });
  }
  const baseline = { name: 'the median', value: median(times) };
  const limit = { unit: 'ms', baseline, target: { atMost: 50 } };
  const name = `the slowest of ${files.length} real cutouts`;
  yield { measure: `${name}, ${basename(slowest.file).slice(0, 26)}`, value: slowest.ms, ...limit };

  const full = frameOfEmission(detector.model.recipe.framePx);
  if (detector.assess(await readImage(full)).status !== 'scored') {
    throw new Error('the frame full of emission was taken as empty');
  }
  yield { measure: 'a frame full of emission', value: await leastTimeOf(() => full), ...limit };
}

const realCutouts = (split: string): string[] => [
  ...['first-fits', 'first-png', 'mgcls'].flatMap((set) => imageFiles(set, split)),
  ...imageFiles('nvss'),
  ...imageFiles('files', 'survey-cutouts'),
];

/** Clumps a few beams wide from edge to edge, all far above the noise that the header states. */
function frameOfEmission(sizePx: number): Buffer {
  const clumps = simulateNoise({ seed: 1, sizePx, beamArcsec: 16 });
  const noise = Math.sqrt(mean([...clumps.pixels].map((value) => value ** 2)));
  const pixels = clumps.pixels.map((value) => 30 * noise * Math.exp(value / noise));
  return writeFits({ ...clumps, pixels, noise, beamArcsec: 5.4 });
}
