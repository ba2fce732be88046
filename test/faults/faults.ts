import { renameSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, vi } from 'vitest';
import type { Random } from '#detector';
import { runCli } from '../support/cli.js';
import { PATIENTLY } from '../support/monitor.js';
import { scratchFolder } from '../support/scratch.js';
import type { Deployment, Service } from './deployment.js';
import { awaitReplicas, moveLeaders } from './leaders.js';

const MOST_SCORERS = 3;
/** Longer than a member's session, so that its partitions have gone to others when it wakes. */
const FREEZE_MS = 8000;

type Fault = (deployment: Deployment, random: Random) => Promise<void>;

async function scoredCount({ url }: Service) {
  const metrics = await (await fetch(`${url}/metrics`)).text();
  return Number(/^oddlobe_cutouts_total{.*status="scored".*} (\d+)/m.exec(metrics)?.[1] ?? 0);
}

/** Waits until every scorer is at work, so that the next fault strikes in mid-stream. */
export async function awaitFlow(deployment: Deployment) {
  await deployment.awaitReadiness(true);
  for (const scorer of deployment.scorers) {
    const before = await scoredCount(scorer);
    await vi.waitFor(
      async () => expect(await scoredCount(scorer)).toBeGreaterThan(before),
      PATIENTLY,
    );
  }
}

function expectCleanExit({ code, stderr }: Awaited<Service['ended']>) {
  expect(code, stderr.slice(-3000)).toBe(0);
}

async function removeScorer(deployment: Deployment, random: Random, signal: NodeJS.Signals) {
  const ended = await deployment.removeScorer(random.integer(deployment.scorers.length), signal);
  if (deployment.scorers.length === 0) await deployment.addScorer();
  return ended;
}

/** The stream must flow on the two that are left, before the third returns. */
async function stopBroker(deployment: Deployment, random: Random, signal: 'SIGKILL' | 'SIGTERM') {
  const { kafka } = deployment;
  await awaitReplicas(kafka);
  await random.pick(kafka.nodes).stop(signal);
  await awaitFlow(deployment);
  await kafka.revive();
}

/** Each leaves a deployment that can recover with no further help. */
export const FAULTS = {
  'SIGKILL a scorer': async (deployment, random) => {
    await removeScorer(deployment, random, 'SIGKILL');
  },
  'SIGTERM a scorer': async (deployment, random) => {
    expectCleanExit(await removeScorer(deployment, random, 'SIGTERM'));
  },
  'add a scorer': async (deployment) => {
    await deployment.addScorer();
    if (deployment.scorers.length > MOST_SCORERS) await deployment.removeScorer(0, 'SIGKILL');
  },
  'SIGKILL the archive': async (deployment) => {
    await deployment.archive.stop('SIGKILL');
    await deployment.startArchive();
  },
  'SIGTERM the archive': async (deployment) => {
    expectCleanExit(await deployment.archive.stop('SIGTERM'));
    await deployment.startArchive();
  },
  'restore a backup': async (deployment) => {
    const copy = scratchFolder();
    expectCleanExit(await runCli(['backup', '--url', deployment.archive.url, '--out', copy]));
    // What is stored from here on must be read from Kafka again.
    await awaitFlow(deployment);
    await deployment.archive.stop('SIGKILL');
    rmSync(deployment.data, { recursive: true });
    renameSync(copy, deployment.data);
    await deployment.startArchive();
  },
  'start a retraining': async ({ archive }) => {
    // It goes on through the faults that follow. 409 says that the last one is still under way.
    const start = () => fetch(`${archive.url}/api/models/retrain`, { method: 'POST' });
    await vi.waitFor(async () => expect([202, 409]).toContain((await start()).status), PATIENTLY);
  },
  'freeze a scorer': async ({ scorers }, random) => {
    const { child } = random.pick(scorers);
    child.kill('SIGSTOP');
    await sleep(FREEZE_MS);
    child.kill('SIGCONT');
  },
  'move the leaders': ({ kafka }, random) => moveLeaders(kafka, random),
  'SIGKILL a broker': (deployment, random) => stopBroker(deployment, random, 'SIGKILL'),
  'SIGTERM a broker': (deployment, random) => stopBroker(deployment, random, 'SIGTERM'),
  'SIGKILL every broker': async (deployment) => {
    await deployment.kafka.kill();
    await deployment.awaitReadiness(false);
    for (const { output } of deployment.services) {
      await vi.waitFor(() => expect(output.stderr).toMatch(/not ready: .*Kafka/), PATIENTLY);
    }
    await deployment.kafka.restart();
  },
  'SIGKILL everything, and start the brokers last': async (deployment) => {
    const services = [deployment.archive, ...deployment.scorers.splice(0)];
    await Promise.all([deployment.kafka.kill(), ...services.map((each) => each.stop('SIGKILL'))]);
    await Promise.all([deployment.startArchive(), deployment.addScorer()]);
    await deployment.awaitReadiness(false);
    await deployment.kafka.restart();
  },
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof FAULTS;
