import type { Figure } from '../figure.js';
import { cutoutFiles, realData } from '../support/data.js';
import { runCli } from '../support/processes.js';
import { elapsedMs, mean } from '../support/timing.js';

/** Enough that starting Node and warming up its compiler do not decide the ratio. */
const PASSES = 10;
/** One and two workers take turns, so that a slow spell of the machine falls on both. */
const TURNS = 3;

/** The whole `score` command, from start to exit, on the real cutouts many times over. */
export async function measure(): Promise<Figure[]> {
  const [alone, together]: number[][] = [[], []];
  for (let turn = 0; turn < TURNS; turn++) {
    alone.push(await cutoutsPerSecond(1));
    together.push(await cutoutsPerSecond(2));
  }
  const [value, baseline] = [mean(together), { name: 'one worker', value: mean(alone) }];
  return [
    { measure: 'score, two workers', value, unit: 'cutouts/s', baseline, target: { atLeast: 1.7 } },
  ];
}

async function cutoutsPerSecond(workers: number): Promise<number> {
  const folders = Array<string>(PASSES).fill(realData('data', 'first-fits'));
  const expected = PASSES * cutoutFiles().length;
  let output = '';
  const ms = await elapsedMs(async () => {
    output = await runCli(['score', ...folders, '--workers', String(workers), '--format', 'jsonl']);
  });
  const rows = output.trimEnd().split('\n').length;
  if (rows !== expected) throw new Error(`score printed ${rows} rows for ${expected} cutouts`);
  return (1000 * rows) / ms;
}
