import type { Figure } from '../figure.js';
import { submitRate, withDeployment, withScratch } from '../support/deployment.js';
import { peakMemoryMb } from '../support/peak-memory.js';
import { surveyFolder } from '../support/survey-folder.js';

const STEP_CUTOUTS = 10_000;
const STEPS = 10;

/** 100,000 cutouts through the embedded monitor, the first 10,000 against the last; then a refresh. */
export function measure(): Promise<Figure[]> {
  return withScratch((scratch) =>
    withDeployment('embedded', [], async (deployment) => {
      const { archive } = deployment;
      const steps: { perSecond: number; peakMb: number }[] = [];
      for (let step = 0; step < STEPS; step++) {
        const folder = surveyFolder(scratch, `step${step}`, STEP_CUTOUTS);
        const rate = submitRate(deployment, folder, STEP_CUTOUTS);
        steps.push({ peakMb: await peakMemoryMb(archive, rate), perSecond: await rate });
      }
      const refresh = fetch(`${archive.url}/api/models/refresh`, { method: 'POST' });
      const refreshMb = await peakMemoryMb(archive, refresh);
      if (!(await refresh).ok) throw new Error(await (await refresh).text());

      const [first, middle, last] = [steps[0], steps[STEPS / 2 - 1], steps[STEPS - 1]];
      return [
        {
          measure: 'rate over 100,000 cutouts',
          value: STEPS / steps.reduce((sum, { perSecond }) => sum + 1 / perSecond, 0),
          unit: 'cutouts/s',
          baseline: { name: 'first 10,000', value: first.perSecond },
          target: { atLeast: 0.8 },
        },
        ...[
          { name: 'at 10,000', value: first.peakMb },
          { name: 'at 50,000', value: middle.peakMb },
        ].map((baseline) => ({
          measure: 'memory at 100,000 cutouts',
          value: last.peakMb,
          unit: 'MB',
          baseline,
        })),
        {
          measure: 'peak memory, a refresh included',
          value: Math.max(refreshMb, ...steps.map(({ peakMb }) => peakMb)),
          unit: 'MB',
          target: { atMost: 1000 },
        },
      ];
    }),
  );
}
