import { setTimeout as sleep } from 'node:timers/promises';
import { MonitorClient } from '../../client/monitor-client.js';
import { Patience } from '../../client/patience.js';
import { Progress } from '../../output/progress.js';
import { note } from '../../output/text.js';
import { writeRows } from '../../output/write-rows.js';
import type { ModelOptions } from './run.js';

export interface RedescribeOptions extends ModelOptions {
  sendAlerts?: boolean;
  wait: boolean;
}

export interface RetrainOptions extends RedescribeOptions {
  recipe?: string;
}

interface Retraining {
  result: { accepted: boolean; reason: string } | null;
}

interface Status {
  redescribing: { done: number; total: number; problem: string | null } | null;
}

const POLL_MS = 250;
/** The monitor takes its work up again after a restart, so that is worth waiting for. */
const PATIENCE_SECONDS = 300;

export async function retrainModel(options: RetrainOptions): Promise<void> {
  const { recipe, sendAlerts } = options;
  const client = new MonitorClient(options);
  await client.json('api/models/retrain', { method: 'POST', query: { recipe, sendAlerts } });
  if (!options.wait) return note('Retraining has begun. /api/status shows how far it is.');

  note('Learning a new filter bank. The monitor goes on with it if you press Ctrl-C.');
  for await (const { result } of poll<Retraining>(client, 'api/models/retrain')) {
    if (!result) continue;
    writeRows([result], options.format);
    if (!result.accepted) throw new Error(`the live model stays: ${result.reason}`);
    return awaitRedescription(client);
  }
}

export async function redescribeHistory(options: RedescribeOptions): Promise<void> {
  const client = new MonitorClient(options);
  const query = { sendAlerts: options.sendAlerts };
  const activation = await client.json<object>('api/models/redescribe', { method: 'POST', query });
  writeRows([activation], options.format);
  if (options.wait) await awaitRedescription(client);
}

async function awaitRedescription(client: MonitorClient): Promise<void> {
  const progress = new Progress('describing the history again');
  let lastProblem: string | null = null;
  for await (const { redescribing } of poll<Status>(client, 'api/status')) {
    if (!redescribing) break;
    const { done, total, problem } = redescribing;
    if (problem && problem !== lastProblem) note(`the monitor is trying again: ${problem}`);
    lastProblem = problem;
    progress.update(done, total);
  }
  progress.end();
  note("Every source is described by the live model's filter bank.");
}

async function* poll<Answer>(client: MonitorClient, path: string): AsyncGenerator<Answer> {
  const patience = new Patience(PATIENCE_SECONDS);
  for (;;) {
    yield await patience.retry(() => client.json<Answer>(path));
    await sleep(POLL_MS);
  }
}
