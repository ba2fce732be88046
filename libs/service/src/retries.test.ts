import { pino } from 'pino';
import { lastValueFrom, tap, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { Health } from './health.js';
import { Retries } from './retries.js';
import { Schedule } from './schedule.js';
import { Shutdown } from './shutdown.js';

function parts() {
  const shutdown = new Shutdown();
  const health = new Health(shutdown, pino({ level: 'silent' }));
  return { shutdown, health, retries: new Retries(health), schedule: new Schedule(shutdown) };
}

it('is not ready from the first failure until the work goes through', async () => {
  const { health, retries } = parts();
  const seen: string[][] = [];
  const work = () =>
    seen.push(health.problems) < 3 ? Promise.reject(new Error('full')) : Promise.resolve('done');
  expect(await retries.persist('disk', work)).toBe('done');
  expect([...seen, health.problems]).toEqual([[], ['disk: full'], ['disk: full'], []]);
});

it('gives up at shutdown when given its signal', async () => {
  const { health, retries, shutdown } = parts();
  const trying = retries.persist('disk', () => Promise.reject(new Error('full')), shutdown.signal);
  shutdown.begin();
  await expect(trying).rejects.toMatchObject({ name: 'AbortError' });
  expect(health.problems).toEqual(['shutting down']);
});

it('ends a schedule at shutdown, and starts none afterwards', async () => {
  const { schedule, shutdown } = parts();
  const ticks = () =>
    lastValueFrom(
      schedule.every(0.001).pipe(
        tap((tick) => tick === 2 && shutdown.begin()),
        toArray(),
      ),
    );
  expect(await ticks()).toEqual([0, 1]);
  expect(await ticks()).toEqual([]);
});
