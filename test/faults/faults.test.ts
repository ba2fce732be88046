import { expect, it } from 'vitest';
import { Random } from '#detector';
import { describeWith } from '../support/needs.js';
import { audit } from './audit.js';
import { Deployment } from './deployment.js';
import { awaitFlow, FAULTS, type FaultName } from './faults.js';
import { Feed } from './feed.js';

const SCRIPT: FaultName[] = [
  'SIGKILL a scorer',
  'add a scorer',
  'SIGKILL the archive',
  'move the leaders',
  'SIGKILL a broker',
  'SIGKILL every broker',
  'SIGTERM a scorer',
  'SIGTERM the archive',
  'SIGKILL everything, and start the brokers last',
];

describeWith(['java'], 'a monitor of real processes on Kafka', () => {
  it('loses and doubles nothing through each kind of fault', { timeout: 900_000 }, async () => {
    const deployment = await Deployment.start();
    const feed = new Feed(deployment, 1);
    const random = new Random(1);
    for (const name of SCRIPT) {
      await awaitFlow(deployment);
      await FAULTS[name](deployment, random);
    }
    await awaitFlow(deployment);

    const { accepted, sent, rejects, alerts } = await audit(deployment, feed);
    // The faults did bite, and there was something of each kind to lose.
    expect(accepted).toBeLessThan(sent);
    expect(Math.min(rejects, alerts)).toBeGreaterThan(0);
  });
});
