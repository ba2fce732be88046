import { join } from 'node:path';
import { packageFile } from '#common';
import type { Figure } from '../figure.js';
import { withScratch } from '../support/deployment.js';
import { runCli } from '../support/processes.js';
import { Served } from '../support/served.js';
import { surveyFolder } from '../support/survey-folder.js';
import { elapsedMs } from '../support/timing.js';

const CUTOUTS = 20_000;
const OTHER_BANK = packageFile('test/fixtures/model-v1/survey.model');

/** An idle monitor describes its history again with the shipped model, which `score` uses too. */
export function measure(): Promise<Figure[]> {
  return withScratch(async (scratch) => {
    const survey = surveyFolder(scratch, 'survey', CUTOUTS);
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
        value: (1000 * CUTOUTS) / redescribeMs,
        unit: 'sources/s',
        baseline: { name: 'score', value: (1000 * CUTOUTS) / scoreMs },
        target: { atLeast: 0.8 },
      },
    ];
  });
}

async function withMonitor<T>(args: string[], use: (served: Served) => Promise<T>): Promise<T> {
  const served = await Served.start(args);
  return use(served).finally(() => served.stop());
}
