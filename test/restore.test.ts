import { cpSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { saveBackup } from '#history';
import { encodeHeartbeat, ModelAssembler } from '#messages';
import { Transport } from '#transport';
import { otherAdmin, readAll } from '../libs/transport/src/testing/helpers.js';
import { getJson, simulatedCutouts, upload, uploadAll } from './support/cutouts.js';
import { uniquePrefix } from './support/kafka.js';
import { isReady, PATIENTLY, startMonitor } from './support/monitor.js';
import { describeWith } from './support/needs.js';
import { scratchFolder } from './support/scratch.js';
import { sharedBrokers } from './support/shared-kafka.js';

const cutouts = simulatedCutouts(10);

const expectStatus = (url: string, fields: object) =>
  expect.poll(() => getJson(`${url}/api/status`), PATIENTLY).toMatchObject(fields);

async function readyMonitor(settings: Record<string, unknown>) {
  const monitor = await startMonitor(settings);
  onTestFinished(() => monitor.close());
  await vi.waitUntil(() => isReady(monitor.url), PATIENTLY);
  return monitor;
}

it('shows a scorer that uses another model than the live one', async () => {
  const { app, url } = await readyMonitor({});
  const beat = { scorer: 'elsewhere:7', model: 'stale', scoredCount: 0, alertCount: 0 };
  await vi.waitFor(async () => {
    const values = [Buffer.from('stray'), encodeHeartbeat({ ...beat, sentAt: new Date() })];
    await app
      .get(Transport)
      .publish(values.map((value) => ({ topic: 'heartbeats', key: null, value })));
    const { scorers, warnings } = await getJson(`${url}/api/status`);
    expect(scorers).toContainEqual(expect.objectContaining({ model: 'stale', agrees: false }));
    expect(warnings).toEqual([expect.stringContaining('Scorer elsewhere:7 uses model stale')]);
  }, PATIENTLY);
});

describeWith(['kafka'], 'an archive on Kafka', () => {
  it('replays what came after a backup, and counts what the broker has dropped', async () => {
    const brokers = await sharedBrokers();
    const kafka = { brokers: brokers.join(), topicPrefix: uniquePrefix(), partitions: 1 };
    const [backup, sameBackup] = [scratchFolder(), scratchFolder()];

    const original = await readyMonitor(kafka);
    expect(await (await upload(original.url, cutouts[0])).json()).toMatchObject({
      verdict: 'pending',
    });
    await uploadAll(original.url, cutouts.slice(1, 4));
    await expectStatus(original.url, { sources: 4 });
    await saveBackup(backup, async () => (await fetch(`${original.url}/api/backup`)).body!);
    cpSync(backup, sameBackup, { recursive: true });
    await uploadAll(original.url, cutouts.slice(4));
    await expectStatus(original.url, { sources: 10, lag: { archive: 0 } });
    await original.close();

    const restored = await readyMonitor({ ...kafka, role: 'archive', data: backup });
    await expectStatus(restored.url, { sources: 10, losses: [], lag: { archive: 0 } });
    await restored.close();

    const admin = await otherAdmin(brokers);
    const topic = `${kafka.topicPrefix}scores`;
    await admin.fetchTopicOffsets(topic);
    await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '7' }] });
    const tooLate = await readyMonitor({ ...kafka, role: 'archive', data: sameBackup });
    await expectStatus(tooLate.url, {
      sources: 7,
      losses: [{ topic: 'scores', cause: 'expired', count: 3 }],
      warnings: [expect.stringMatching(/\b3 /)],
    });
  });

  it('publishes its model again when the topic is emptied', async () => {
    const brokers = await sharedBrokers();
    const kafka = { brokers: brokers.join(), topicPrefix: uniquePrefix(), partitions: 1 };
    const { app, url } = await readyMonitor({ ...kafka, role: 'archive' });
    const { model } = await getJson(`${url}/api/status`);

    const deletedMs = Date.now();
    await (await otherAdmin(brokers)).deleteTopics({ topics: [`${kafka.topicPrefix}models`] });
    await vi.waitFor(async () => {
      const assembler = new ModelAssembler(() => undefined);
      const messages = await readAll(app.get(Transport), 'models', new Date(deletedMs));
      expect(messages.flatMap((message) => assembler.add(message)?.id ?? [])).toContain(model);
    }, PATIENTLY);
  });
});
