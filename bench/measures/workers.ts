import type { Figure } from '../figure.js';
import { cutoutFiles, realData } from '../support/data.js';
import { runCli } from '../support/processes.js';
import { elapsedMs } from '../support/timing.js';

/** Enough that starting Node and warming up its compiler do not decide the ratio. */
const PASSES = 10;

/** The whole `score` command, from start to exit, on the real cutouts many times over. */
export async function measure(): Promise<Figure[]> {
  const baseline = { name: 'one worker', value: await cutoutsPerSecond(1) };
  const value = await cutoutsPerSecond(2);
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
