import { setTimeout as sleep } from 'node:timers/promises';
import { it } from 'vitest';
import { Random } from '#detector';
import { audit } from './audit.js';
import { Deployment } from './deployment.js';
import { awaitFlow, FAULTS, type FaultName } from './faults.js';
import { Feed } from './feed.js';

const seed = Number(process.env.SOAK_SEED ?? 1);
const faultCount = Number(process.env.SOAK_FAULTS ?? 300);
const deadlineMs = Date.now() + 60_000 * Number(process.env.SOAK_MINUTES ?? Infinity);
const REFRESH_OFTEN = ['--refresh-interval', '20', '--refresh-min-sources', '1000'];

/** How often each is drawn. Starting a broker takes ten times as long as any other recovery. */
const WEIGHTS: Record<FaultName, number> = {
  'move the leaders': 24,
  'SIGKILL a scorer': 6,
  'SIGTERM a scorer': 6,
  'add a scorer': 8,
  'freeze a scorer': 4,
  'SIGKILL the archive': 8,
  'SIGTERM the archive': 4,
  'SIGKILL a broker': 3,
  'SIGTERM a broker': 2,
  'SIGKILL every broker': 1,
  'SIGKILL everything, and start the brokers last': 1,
};
const URN = Object.entries(WEIGHTS).flatMap(([name, count]) =>
  Array<FaultName>(count).fill(name as FaultName),
);

const say = (line: string) => process.stderr.write(`${line}\n`);

it(`survives up to ${faultCount} faults drawn with the seed ${seed}`, async () => {
  const deployment = await Deployment.start(REFRESH_OFTEN);
  const feed = new Feed(deployment, seed);
  const random = new Random(seed);
  const tally: Partial<Record<FaultName, number>> = {};
  await awaitFlow(deployment);

  for (let turn = 1; turn <= faultCount && Date.now() < deadlineMs; turn++) {
    // Faults fall anywhere between two commits.
    await sleep(random.integer(1500));
    const name = random.pick(URN);
    const startMs = Date.now();
    await FAULTS[name](deployment, random);
    await awaitFlow(deployment);
    tally[name] = (tally[name] ?? 0) + 1;
    say(`${turn}. ${name}: flowing again after ${((Date.now() - startMs) / 1000).toFixed(1)} s`);
  }
  say(JSON.stringify({ faults: tally, ...(await audit(deployment, feed)) }, null, 2));
});
