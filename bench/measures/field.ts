import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Figure, type Form, reported } from '../figure.js';
import { withScratch } from '../support/deployment.js';
import { profileCli, runPython, supportScript } from '../support/processes.js';
import { catalogueText, writeField } from '../support/simulated-field.js';

const SIDE_PX = 6400;
const MOST_MB = 500;

type Run = Awaited<ReturnType<typeof profileCli>> & { scored: number };

/**
 * `score` on two workers, from a field of 10,000 sources to its rows, in CPU time. Then on ten times
 * the area (1.6 GB), or in the quick form on a tenth.
 */
export function measure({ isQuick }: Form): AsyncIterable<Figure> {
  return reported((report) =>
    withScratch(async (scratch) => {
      const [file, catalogue] = [join(scratch, 'field.fits'), join(scratch, 'sources.csv')];
      const placed = writeField(file, SIDE_PX, SIDE_PX);
      const usual = await score(file, '--find-sources');
      againstSep(usual, await runPython([supportScript('sep_find.py'), file])).forEach(report);
      if (!isQuick) {
        writeFileSync(catalogue, catalogueText(placed, SIDE_PX, SIDE_PX));
        const { cpuSeconds } = await score(file, '--catalogue', catalogue);
        report({ measure: '6,400² field, --catalogue: CPU', value: cpuSeconds, unit: 's' });
      }

      rmSync(file);
      writeField(file, SIDE_PX, isQuick ? SIDE_PX / 10 : 10 * SIDE_PX);
      const other = await score(file, '--find-sources');
      (isQuick ? growth(other, usual, '640×6,400') : growth(usual, other, '6,400²')).forEach(
        report,
      );
    }),
  );
}

async function score(...args: string[]): Promise<Run> {
  const run = await profileCli(['score', ...args, '--workers', '2', '--format', 'jsonl']);
  return { ...run, scored: run.stdout.split('"status":"scored"').length - 1 };
}

const againstSep = (run: Run, [sepSeconds, sepSources]: number[]): Figure[] => [
  {
    measure: '6,400² field, --find-sources: CPU',
    value: run.cpuSeconds,
    unit: 's',
    baseline: { name: 'SEP, finding only', value: sepSeconds },
    target: { atMost: 4 },
  },
  {
    measure: '6,400² field, --find-sources: scored',
    value: run.scored,
    unit: 'sources',
    baseline: { name: "SEP's islands", value: sepSources },
  },
];

const growth = (small: Run, large: Run, name: string): Figure[] => [
  {
    measure: 'ten times the area: CPU',
    value: large.cpuSeconds,
    unit: 's',
    baseline: { name, value: small.cpuSeconds },
    target: { atMost: 12 },
  },
  {
    measure: 'ten times the area: peak memory',
    value: large.peakMb,
    unit: 'MB',
    baseline: { name, value: small.peakMb },
  },
  { measure: 'the same', value: large.peakMb, unit: 'MB', target: { atMost: MOST_MB } },
];
