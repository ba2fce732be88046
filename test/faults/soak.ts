import { setTimeout as sleep } from 'node:timers/promises';
import { firstValueFrom, from, throwError, timeout } from 'rxjs';
import { it } from 'vitest';
import { Random } from '#detector';
import { audit, auditUpkeep } from './audit.js';
import { Deployment } from './deployment.js';
import { awaitFlow, FAULTS, type FaultName } from './faults.js';
import { Feed } from './feed.js';

const seed = Number(process.env.SOAK_SEED ?? 1);
const faultCount = Number(process.env.SOAK_FAULTS ?? 300);
const REFRESH_OFTEN = ['--refresh-interval', '20', '--refresh-min-sources', '1000'];
const PRUNE_OFTEN = ['--retain-pixels', '120s'];
const LONGEST_FAULT_MS = 300_000;

/** Of every hundred faults. Starting a broker takes ten times as long as moving the leaders. */
const SHARES: Record<FaultName, number> = {
  'move the leaders': 55,
  'SIGKILL a scorer': 6,
  'SIGTERM a scorer': 6,
  'add a scorer': 12,
  'freeze a scorer': 4,
  'SIGKILL the archive': 6,
  'SIGTERM the archive': 2,
  'restore a backup': 2,
  'start a retraining': 1,
  'SIGKILL a broker': 3,
  'SIGTERM a broker': 1,
  'SIGKILL every broker': 1,
  'SIGKILL everything, and start the brokers last': 1,
};
const DECK = Object.entries(SHARES).flatMap(([name, count]) =>
  Array<FaultName>(count).fill(name as FaultName),
);

const say = (line: string) => process.stderr.write(`${line}\n`);

it(`survives ${faultCount} faults drawn with the seed ${seed}`, async () => {
  const deployment = await Deployment.start([...REFRESH_OFTEN, ...PRUNE_OFTEN]);
  const feed = new Feed(deployment, seed);
  const random = new Random(seed);
  const deck: FaultName[] = [];
  const tally: Partial<Record<FaultName, number>> = {};
  await awaitFlow(deployment);

  for (let turn = 1; turn <= faultCount; turn++) {
    // Faults fall anywhere between two commits.
    await sleep(random.integer(1500));
    if (deck.length === 0) deck.push(...DECK);
    const [name] = deck.splice(random.integer(deck.length), 1);
    const startMs = Date.now();
    const recovery = FAULTS[name](deployment, random).then(() => awaitFlow(deployment));
    const stuck = () => throwError(() => new Error(`fault ${turn}, ${name}, never ended`));
    await firstValueFrom(from(recovery).pipe(timeout({ first: LONGEST_FAULT_MS, with: stuck })));
    tally[name] = (tally[name] ?? 0) + 1;
    say(`${turn}. ${name}: flowing again after ${((Date.now() - startMs) / 1000).toFixed(1)} s`);
  }
  const delivered = await audit(deployment, feed);
  say(JSON.stringify({ faults: tally, ...delivered }, null, 2));
  say(JSON.stringify(await auditUpkeep(deployment, delivered.sources), null, 2));
});
