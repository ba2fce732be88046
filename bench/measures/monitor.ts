import { setTimeout as sleep } from 'node:timers/promises';
import { type Figure, type Form, reported } from '../figure.js';
import { alertLatenciesMs } from '../support/alert-latency.js';
import {
  type Deployment,
  type Kind,
  submitRate,
  withDeployment,
  withScratch,
} from '../support/deployment.js';
import { runCli } from '../support/processes.js';
import type { Served } from '../support/served.js';
import { surveyFolder } from '../support/survey-folder.js';
import { elapsedMs, percentile } from '../support/timing.js';

const FULL = { cutouts: 10_000, turns: 3 };
const QUICK = { cutouts: 8000, turns: 1 };
const WARM_UP_CUTOUTS = 3000;
const PACED_SECONDS = 15;
const SETTLE_SECONDS = 12;
const IDLE_SECONDS = 20;
const SHARE_OF_SCORE: Record<Kind, number> = { embedded: 0.7, Kafka: 0.5 };
/** Five times the default, so that a 99th percentile rests on hundreds of alerts. */
const MANY_ALERTS = ['--alert-rate', '0.05'];

/** The monitor at full load, at half of it and idle, with the sender and any broker on the same cores. */
export function measure({ isQuick }: Form): AsyncIterable<Figure> {
  const { cutouts, turns } = isQuick ? QUICK : FULL;
  const kinds: Kind[] = isQuick ? ['embedded'] : ['embedded', 'Kafka'];
  return reported((report) =>
    withScratch(async (scratch) => {
      const warmUp = surveyFolder(scratch, 'warm-up', WARM_UP_CUTOUTS);
      const surveys = Array.from({ length: turns }, (_, turn) =>
        surveyFolder(scratch, `survey${turn}`, cutouts),
      );
      for (const kind of kinds) {
        await withDeployment(kind, MANY_ALERTS, async (deployment) => {
          await submitRate(deployment, warmUp, WARM_UP_CUTOUTS);
          const cpuBefore = await deployment.archive.cpuSeconds();
          const full = await fullLoad(kind, deployment, surveys, cutouts);
          report(full);
          if (isQuick) return;
          if (kind === 'Kafka') {
            const cpuSeconds = (await deployment.archive.cpuSeconds()) - cpuBefore;
            const value = (1000 * cpuSeconds) / (turns * cutouts);
            report({ measure: "Kafka, the archive's CPU for a source", value, unit: 'ms' });
          }
          report(await latency(kind, deployment, full.value / 2));
          (await idle(kind, deployment)).forEach(report);
        });
      }
    }),
  );
}

/** `score` and the monitor take turns, so that a slow spell of the machine falls on both. */
async function fullLoad(
  kind: Kind,
  deployment: Deployment,
  surveys: string[],
  cutouts: number,
): Promise<Figure> {
  let [scoreMs, monitorMs] = [0, 0];
  for (const survey of surveys) {
    scoreMs += await elapsedMs(() => runCli(['score', survey, '--format', 'jsonl']));
    monitorMs += await elapsedMs(() => submitRate(deployment, survey, cutouts));
  }
  const perSecond = (ms: number): number => (1000 * cutouts * surveys.length) / ms;
  return {
    measure: `${kind}, submit to stored`,
    value: perSecond(monitorMs),
    unit: 'cutouts/s',
    baseline: { name: 'score', value: perSecond(scoreMs) },
    target: { atLeast: SHARE_OF_SCORE[kind] },
  };
}

async function latency(kind: Kind, deployment: Deployment, perSecond: number): Promise<Figure> {
  const latenciesMs = await alertLatenciesMs(
    deployment,
    perSecond,
    Math.round(perSecond * PACED_SECONDS),
  );
  return {
    measure: `${kind}, submit to alert at half load, p99 of ${latenciesMs.length}`,
    value: percentile(latenciesMs, 0.99),
    unit: 'ms',
    target: { atMost: 250 },
  };
}

async function idle(kind: Kind, { archive, scorer }: Deployment): Promise<Figure[]> {
  await sleep(1000 * SETTLE_SECONDS);
  const idleCpu = async (name: string, served: Served): Promise<Figure> => {
    const before = await served.cpuSeconds();
    await sleep(1000 * IDLE_SECONDS);
    const value = (100 * ((await served.cpuSeconds()) - before)) / IDLE_SECONDS;
    return { measure: `${kind}, idle ${name}`, value, unit: '% CPU', target: { atMost: 1 } };
  };
  if (archive === scorer) return [await idleCpu('monitor', archive)];
  return Promise.all([idleCpu('archive', archive), idleCpu('scorer', scorer)]);
}
