import request from 'supertest';
import { afterAll } from 'vitest';
import { type Batch, History } from '#history';
import { startMonitor } from '../../../../../test/support/monitor.js';

/** A monitor whose history holds this batch, for the length of a test file. */
export async function apiWith(batch: Batch) {
  const monitor = await startMonitor();
  afterAll(() => monitor.close());
  const history = monitor.app.get(History);
  await history.store(batch);
  return { api: request(monitor.url), url: monitor.url, history };
}
