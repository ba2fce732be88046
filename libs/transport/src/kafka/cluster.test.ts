import { spawnSync } from 'node:child_process';
import kafkajs, { type ITopicConfig } from 'kafkajs';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { ModelAssembler, modelMessages } from '#messages';
import {
  stablePort,
  startKafka,
  uniquePrefix,
  type TestKafka,
} from '../../../../test/support/kafka.js';
import { describeWith } from '../../../../test/support/needs.js';
import { MessageTooLargeError, type Gap, type Received } from '../index.js';
import {
  collect,
  eventually,
  message,
  messages,
  names,
  openKafka,
  otherAdmin,
  otherProducer,
  readAll,
  startSocketServer,
  texts,
} from '../testing/helpers.js';
import { testLogins } from '../testing/logins.js';

/** A message that is published during a change of leader may be written twice. */
const distinct = (received: Received[]) => [...new Set(texts(received))];

describeWith(['java'], 'KafkaTransport on three brokers', () => {
  let kafka: TestKafka;
  let brokers: string[];
  beforeAll(async () => {
    const properties = { 'log.cleaner.backoff.ms': '200' };
    kafka = await startKafka({ size: 3, managed: true, properties });
    brokers = kafka.brokers;
  }, 600_000);
  afterAll(() => kafka.stop());

  const admin = () => otherAdmin(brokers);
  const create = async (...topics: ITopicConfig[]) =>
    (await admin()).createTopics({ topics, waitForLeaders: false });
  const onBrokers = (...replicas: number[]) => [{ partition: 0, replicas }];

  testLogins(() => kafka);

  it('passes over a dead address and a silent one, with no wait for a timeout', async () => {
    let held = 0;
    const silent = await startSocketServer((socket) => {
      held++;
      socket.resume().on('close', () => held--);
    });
    const heldAtSecondCall: number[] = [];
    const second = await startSocketServer((socket) => {
      heldAtSecondCall.push(held);
      socket.destroy();
    });
    const dead = `127.0.0.1:${await stablePort()}`;
    const { transport } = await openKafka({ brokers: [silent, second, dead, ...brokers] });
    await transport.publish([message('a')]);
    expect(texts(await readAll(transport, 'cutouts'))).toEqual(['a']);
    expect(heldAtSecondCall[0]).toBe(1);
    await eventually(() => expect(held).toBe(0));
  });

  it('settles for what a managed cluster allows, and says so', async () => {
    const topicPrefix = `managed-${uniquePrefix()}`;
    const { transport, lines } = await openKafka({ brokers, topicPrefix });
    expect(lines.join('\n')).toMatch(
      /refused .* for .*cutouts, which has max.message.bytes=8388608/,
    );
    expect(lines.join('\n')).toMatch(
      /models, which has cleanup.policy=compact, segment.bytes=52428800/,
    );

    const limitBytes = transport.maxMessageBytes('cutouts');
    expect(limitBytes).toBeCloseTo(2 ** 23, -3);
    const send = (bytes: number) =>
      transport.publish([{ topic: 'cutouts', key: null, value: Buffer.alloc(bytes) }]);
    await send(limitBytes);
    await expect(send(2 ** 23)).rejects.toThrow(MessageTooLargeError);
  });

  it('counts the messages behind an open transaction as lag', async () => {
    const { transport, settings } = await openKafka({ brokers });
    const { got } = collect(transport);
    const transaction = await (await otherProducer(brokers, uniquePrefix())).transaction();
    const topic = `${settings.topicPrefix}cutouts`;
    await transaction.send({ topic, messages: [{ value: 'aborted' }] });
    await transport.publish(messages(names(5)));
    expect(await transport.lag('scorers', ['cutouts'])).toBe(6);
    expect(got).toEqual([]);

    await transaction.abort();
    await eventually(async () => expect(await transport.lag('scorers', ['cutouts'])).toBe(0));
    expect(texts(got)).toEqual(names(5));
  });

  it('warns when a scorer is left with no partition', async () => {
    const { transport, lines } = await openKafka({ brokers });
    collect(transport);
    collect(transport);
    await eventually(() =>
      expect(lines.join()).toMatch(/more members than .* partitions in .*cutouts/),
    );
  });

  it('stops a consumer that is in the middle of a rebalance', async () => {
    const { transport, settings } = await openKafka({ brokers });
    const { got } = collect(transport);
    await transport.publish([message('a')]);
    await eventually(() => expect(texts(got)).toEqual(['a']));
    const other = await admin();
    const members = async () =>
      (await other.describeGroups([`${settings.topicPrefix}scorers`])).groups[0].members;

    // It is listed as soon as it asks to join, and then waits for the first to join again.
    const { consumer } = collect(transport);
    await vi.waitUntil(async () => (await members()).length === 2, {
      timeout: 60_000,
      interval: 5,
    });
    await consumer.stop();
    await transport.publish([message('b')]);
    await eventually(() => expect(texts(got)).toContain('b'));
  });

  it.each([
    ['waits for messages', 100],
    ['is too busy to fetch', 5],
  ])('reads all of a topic that is re-created while it %s', async (_, maxInFlight) => {
    const { transport, settings } = await openKafka({ brokers });
    const gaps: Gap[] = [];
    const { got } = collect(transport, { ack: false, maxInFlight, onGap: (gap) => gaps.push(gap) });
    await transport.publish(messages(names(20)));
    await eventually(() => expect(got).toHaveLength(Math.min(maxInFlight, 20)));
    for (const delivery of [...got]) delivery.ack();
    // The busy consumer holds on to this one, and so has no fetch under way to fail.
    await transport.publish([message('held')]);

    const topic = `${settings.topicPrefix}cutouts`;
    await (await admin()).deleteTopics({ topics: [topic] });
    await eventually(async () => {
      await create({ topic });
      expect(await (await admin()).fetchTopicOffsets(topic)).toMatchObject([{ high: '0' }]);
    });
    await transport.publish(messages(names(50, 100)));
    await eventually(() => {
      for (const delivery of got) delivery.ack();
      expect(texts(got)).toEqual(expect.arrayContaining(names(50, 100)));
    });
    expect(gaps).toContainEqual(expect.objectContaining({ cause: 'replaced' }));
  });

  it('finds the active model on a topic that the broker has compacted', async () => {
    const { transport, settings } = await openKafka({ brokers });
    const eager = {
      'cleanup.policy': 'compact',
      'segment.ms': '1',
      'min.cleanable.dirty.ratio': '0',
    };
    const configEntries = Object.entries(eager).map(([name, value]) => ({ name, value }));
    const resources = [
      {
        type: kafkajs.ConfigResourceTypes.TOPIC,
        name: `${settings.topicPrefix}models`,
        configEntries,
      },
    ];
    await (await admin()).alterConfigs({ validateOnly: false, resources });

    const replay = async () => {
      const assembler = new ModelAssembler();
      const read = await readAll(transport, 'models');
      return {
        ids: read.flatMap((each) => assembler.add(each)?.id ?? []),
        keys: assembler.partKeys,
      };
    };
    for (const id of ['a', 'b', 'a', 'c', 'b']) {
      const bytes = Buffer.alloc(1_200_000, id);
      await transport.publish(modelMessages({ id, bytes }, (await replay()).keys));
    }
    await eventually(async () => {
      // Compaction leaves the newest segment alone, so each try starts another.
      await transport.publish([{ topic: 'models', key: Buffer.from('filler'), value: null }]);
      expect((await replay()).ids).toEqual(['b']);
    });
  });

  it('names its own partition that has no leader, and ignores those of others', async () => {
    const topicPrefix = uniquePrefix();
    await create(
      { topic: `${uniquePrefix()}theirs`, replicaAssignment: onBrokers(3) },
      { topic: `${topicPrefix}scores`, replicaAssignment: onBrokers(3) },
    );
    const { transport } = await openKafka({ brokers, topicPrefix });
    const { got } = collect(transport, { topics: ['scores'] });
    onTestFinished(() => kafka.revive());
    await kafka.nodes[2].stop('SIGKILL');
    const named = `partition 0 of the topic ${topicPrefix}scores has no leader`;
    await eventually(() => expect(transport.problem()).toContain(named));

    // Why load-kafkajs.ts repairs the metadata: as it comes, kafkajs can create nothing now.
    const stock = `new (require('kafkajs').Kafka)({ brokers: ['${brokers[0]}'], retry: { retries: 0 } })
      .admin({ retry: { retries: 0 } })`;
    const script = `const admin = ${stock};
      admin.connect().then(() => admin.createTopics({ topics: [{ topic: 'new' }] }))`;
    expect(String(spawnSync(process.execPath, ['-e', script]).stderr)).toContain('no leader');

    const other = (await openKafka({ brokers, replicationFactor: 2 })).transport;
    const others = collect(other);
    await other.publish([message('unharmed')]);
    await eventually(() => expect(distinct(others.got)).toEqual(['unharmed']));
    await eventually(() => expect(other.problem()).toBeUndefined());

    await kafka.revive();
    await eventually(() => expect(transport.problem()).toBeUndefined());
    await transport.publish([message('recovered', 'scores')]);
    await eventually(() => expect(distinct(got)).toEqual(['recovered']));
  }, 300_000);

  it('warns of an unclean election, and skips nothing that follows it', async () => {
    const topicPrefix = uniquePrefix();
    const topic = `${topicPrefix}cutouts`;
    const configEntries = [{ name: 'unclean.leader.election.enable', value: 'true' }];
    await create({ topic, replicaAssignment: onBrokers(2, 3), configEntries });
    const { transport, settings } = await openKafka({ brokers, topicPrefix });
    const first = collect(transport);
    await transport.publish(messages(names(5)));
    onTestFinished(() => kafka.revive());
    await kafka.nodes[2].stop('SIGKILL');
    await eventually(() => transport.publish(messages(names(10, 5))));
    await eventually(() => expect(texts(first.got)).toContain('14'));
    await eventually(async () => expect(await transport.lag('scorers', ['cutouts'])).toBe(0));
    await first.consumer.stop();

    // The broker that takes over has the first five only, and soon has other messages after them.
    await kafka.nodes[1].stop('SIGKILL');
    await kafka.nodes[2].start();
    await eventually(() => transport.publish(messages(names(20, 100))));
    await kafka.revive();
    const heir = await openKafka(settings);
    const { got } = collect(heir.transport);
    await eventually(() =>
      expect(new Set(texts(got))).toEqual(new Set([...names(5), ...names(20, 100)])),
    );
    expect(heir.lines.join()).toMatch(/cutouts\/0 .* unclean election.* going on from offset 0/);
  }, 300_000);

  it('says when every broker is killed, even if idle, and goes on when they return', async () => {
    const idle = await openKafka({ brokers });
    const { transport, lines } = await openKafka({ brokers });
    const { got } = collect(transport);
    const followed: Received[] = [];
    transport.follow('cutouts').subscribe((each) => followed.push(each));
    await transport.publish([message('before')]);
    await eventually(async () => expect(await transport.lag('scorers', ['cutouts'])).toBe(0));

    await kafka.kill();
    await expect(transport.publish([message('refused')])).rejects.toThrow('Cannot connect');
    await eventually(() => expect(idle.transport.problem()).toContain('Cannot connect to Kafka'));
    expect(transport.problem()).toBeDefined();

    await kafka.restart();
    await eventually(() => expect(idle.transport.problem() ?? transport.problem()).toBeUndefined());
    await transport.publish([message('after')]);
    await eventually(() => expect(distinct(got)).toEqual(['before', 'after']));
    await eventually(() => expect(distinct(followed)).toEqual(['before', 'after']));
    const firstLines = [expect.stringContaining('Trying again'), 'Kafka works again'];
    expect(idle.lines.slice(0, 2)).toEqual(firstLines);
    expect(lines).toContain('Kafka works again');
  }, 300_000);
});
