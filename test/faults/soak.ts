import { setTimeout as sleep } from 'node:timers/promises';
import { it } from 'vitest';
import { Random } from '#detector';
import { audit } from './audit.js';
import { Deployment } from './deployment.js';
import { awaitFlow, FAULTS, type FaultName } from './faults.js';
import { Feed } from './feed.js';

const seed = Number(process.env.SOAK_SEED ?? 1);
const faultCount = Number(process.env.SOAK_FAULTS ?? 50);
const REFRESH_OFTEN = ['--refresh-interval', '20', '--refresh-min-sources', '1000'];

const say = (line: string) => process.stderr.write(`${line}\n`);

it(`survives ${faultCount} faults drawn with the seed ${seed}`, async () => {
  const deployment = await Deployment.start(REFRESH_OFTEN);
  const feed = new Feed(deployment, seed);
  const random = new Random(seed);
  const tally: Partial<Record<FaultName, number>> = {};
  await awaitFlow(deployment);

  for (let turn = 1; turn <= faultCount; turn++) {
    // Faults fall anywhere between two commits.
    await sleep(random.integer(1500));
    const name = random.pick(Object.keys(FAULTS) as FaultName[]);
    const startMs = Date.now();
    await FAULTS[name](deployment, random);
    await awaitFlow(deployment);
    tally[name] = (tally[name] ?? 0) + 1;
    say(`${turn}. ${name}: flowing again after ${((Date.now() - startMs) / 1000).toFixed(1)} s`);
  }
  say(JSON.stringify({ faults: tally, ...(await audit(deployment, feed)) }, null, 2));
});
