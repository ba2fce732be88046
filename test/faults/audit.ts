import { expect, vi } from 'vitest';
import { MessageDecoder } from '#messages';
import { ARCHIVE_GROUP, scorerGroup } from '#service';
import type { Status } from '../../apps/archive/src/status/status.js';
import { readAll } from '../../libs/transport/src/testing/helpers.js';
import { parseLines, runCli } from '../support/cli.js';
import { getJson } from '../support/cutouts.js';
import { PATIENTLY } from '../support/monitor.js';
import type { Deployment } from './deployment.js';
import type { Feed } from './feed.js';

const STORED = `
  SELECT 'sources' AS place, id, observation_id AS key, alert FROM sources
  UNION ALL SELECT 'rejects', id, reject_id, false FROM rejects
  UNION ALL SELECT 'alerts', id, alert_id, true FROM alerts`;

const UPKEEP = `
  SELECT count(DISTINCT bank) AS banks,
    count(*) FILTER (described_from <> 'image') AS "describedAgain",
    count(*) FILTER (alert OR observation_id IN (SELECT alert_id FROM alerts)) AS kept
  FROM sources`;
const AN_HOUR = { timeout: 3_600_000, interval: 1000 };

interface Row {
  place: string;
  id: string;
  key: string;
  alert: boolean;
}

/** Stops the feed, lets the services finish, and checks each promise of delivery. */
export async function audit(deployment: Deployment, feed: Feed) {
  await feed.stop();
  const rows = await settledRows(deployment);
  const outcomes = rows.filter(({ place }) => place !== 'alerts');
  const storedIds = new Set(outcomes.map(({ id }) => id));

  expect(
    [...feed.accepted].filter((id) => !storedIds.has(id)),
    'lost',
  ).toEqual([]);
  expect(outcomes.length, 'rows against distinct cutouts').toBe(storedIds.size);
  for (const { id, place, key } of outcomes) {
    const { isBroken, observationId } = feed.sent.get(id)!;
    expect([place, key], id).toEqual([isBroken ? 'rejects' : 'sources', observationId]);
  }

  const decoder = new MessageDecoder();
  const onTopic = await readAll(deployment.transport, 'alerts');
  const alerts = await Promise.all(onTopic.map((message) => decoder.alert(message)));
  for (const { id, alertId } of alerts) expect(alertId, id).toBe(feed.sent.get(id)?.observationId);
  const alertIds = new Set(alerts.map(({ alertId }) => alertId));
  const archived = rows.filter(({ place }) => place === 'alerts').map(({ key }) => key);
  expect(archived.sort(), 'archived alerts').toEqual([...alertIds].sort());
  expect(
    outcomes.filter(({ alert, key }) => alert && !alertIds.has(key)),
    'unpublished',
  ).toEqual([]);

  const count = (wanted: string) => rows.filter(({ place }) => place === wanted).length;
  return {
    sent: feed.sent.size,
    accepted: feed.accepted.size,
    sources: count('sources'),
    rejects: count('rejects'),
    alerts: alertIds.size,
    repeatedAlerts: alerts.length - alertIds.size,
  };
}

/** After `audit`: a retraining ends with every row still there, and pruning then keeps the alerts. */
export async function auditUpkeep(deployment: Deployment, sources: number) {
  const status = (): Promise<Status> => getJson(`${deployment.archive.url}/api/status`);
  const awaitStatus = (wanted: Partial<Status>) =>
    vi.waitFor(async () => expect(await status()).toMatchObject(wanted), AN_HOUR);
  await deployment.startArchive();
  await awaitStatus({ ready: true, retraining: null, redescribing: null });
  expect(await status()).toMatchObject({ sources, losses: [] });
  const retraining: unknown = await getJson(`${deployment.archive.url}/api/models/retrain`);
  await deployment.archive.stop();

  const [stored] = await query<{ kept: number; banks: number; describedAgain: number }>(
    deployment,
    UPKEEP,
  );
  await deployment.startArchive('--retain', '1s');
  await awaitStatus({ sources: stored.kept });
  return { retraining, ...stored };
}

async function settledRows(deployment: Deployment): Promise<Row[]> {
  const { transport, archive } = deployment;
  for (const { group, topics } of [scorerGroup(1), ARCHIVE_GROUP]) {
    await vi.waitFor(
      async () => expect(await transport.lag(group, topics), group).toBe(0),
      PATIENTLY,
    );
  }
  await archive.stop();
  return query(deployment, STORED);
}

async function query<T>({ data }: Deployment, sql: string): Promise<T[]> {
  const { stdout, stderr, code } = await runCli([
    'query',
    sql,
    '--data',
    data,
    '--format',
    'jsonl',
  ]);
  expect(code, stderr).toBe(0);
  return parseLines(stdout);
}
