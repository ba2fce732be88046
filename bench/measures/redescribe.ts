import { join } from 'node:path';
import { packageFile } from '#common';
import type { Figure, Form } from '../figure.js';
import { withScratch } from '../support/deployment.js';
import { runCli } from '../support/processes.js';
import { Served } from '../support/served.js';
import { surveyFolder } from '../support/survey-folder.js';
import { elapsedMs } from '../support/timing.js';

const CUTOUTS = { full: 12_000, quick: 5000 };
const OTHER_BANK = packageFile('test/fixtures/model-v1/survey.model');

/** An idle monitor describes its history again with the shipped model, which `score` uses too. */
export function measure({ isQuick }: Form): Promise<Figure[]> {
  const count = isQuick ? CUTOUTS.quick : CUTOUTS.full;
  return withScratch(async (scratch) => {
    const survey = surveyFolder(scratch, 'survey', count);
    const monitor = ['--data', join(scratch, 'data'), '--refresh-interval', '1000000'];
    const shipped = await withMonitor(monitor, async (served) => {
      await runCli(['submit', survey, '--url', served.url]);
      return (await served.status()).model;
    });
    const redescribeMs = await withMonitor([...monitor, '--model', OTHER_BANK], async ({ url }) => {
      await runCli(['model', 'redescribe', '--url', url]);
      return elapsedMs(async () => {
        await runCli(['model', 'activate', shipped, '--url', url]);
        await runCli(['model', 'redescribe', '--url', url]);
      });
    });
    const scoreMs = await elapsedMs(() => runCli(['score', survey, '--format', 'jsonl']));
    return [
      {
        measure: 'describing a history again',
        value: (1000 * count) / redescribeMs,
        unit: 'sources/s',
        baseline: { name: 'score', value: (1000 * count) / scoreMs },
        target: { atLeast: 0.8 },
      },
    ];
  });
}

async function withMonitor<T>(args: string[], use: (served: Served) => Promise<T>): Promise<T> {
  const served = await Served.start(args);
  return use(served).finally(() => served.stop());
}
