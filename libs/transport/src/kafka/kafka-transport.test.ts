import { randomBytes } from 'node:crypto';
import kafkajs, { type Admin } from 'kafkajs';
import { afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { MAX_MESSAGE_BYTES, ModelAssembler, modelMessages } from '#messages';
import { uniquePrefix } from '../../../../test/support/kafka.js';
import { describeWith } from '../../../../test/support/needs.js';
import { sharedBrokers } from '../../../../test/support/shared-kafka.js';
import {
  MessageTooLargeError,
  type Bookmark,
  type Gap,
  type Message,
  type Received,
} from '../index.js';
import { keepsTheContract } from '../testing/contract.js';
import {
  collect,
  contextOf,
  eventually,
  kafkaTransport,
  message,
  messages,
  names,
  openKafka,
  otherClient,
  otherProducer,
  readAll,
  texts,
} from '../testing/helpers.js';
import { Client } from './client.js';
import { fetchPage } from './fetch.js';
import { partitionsOf } from './partitions.js';

describeWith(['kafka'], 'KafkaTransport', () => {
  let brokers: string[];
  let admin: Admin;

  beforeEach(async () => {
    brokers = await sharedBrokers();
    admin = otherClient(brokers).admin();
    await admin.connect();
  });
  afterEach(() => admin.disconnect());

  async function configOf(name: string, setting: string) {
    const resources = [{ type: kafkajs.ConfigResourceTypes.TOPIC, name, configNames: [setting] }];
    const answer = await admin.describeConfigs({ resources, includeSynonyms: false });
    return answer.resources[0].configEntries[0].configValue;
  }

  /** Deletes the first partition's messages before the offset, as retention would. */
  async function expire(topic: string, offset: number) {
    await admin.fetchTopicOffsets(topic);
    await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: `${offset}` }] });
  }

  keepsTheContract(async () => (await openKafka({ brokers })).transport);

  describe('topics', () => {
    it('are created once when several processes start together', async () => {
      const topicPrefix = uniquePrefix();
      await Promise.all(names(4).map(() => openKafka({ brokers, topicPrefix, partitions: 5 })));
      await eventually(async () => {
        const created = (await admin.listTopics()).filter((name) => name.startsWith(topicPrefix));
        expect(created).toHaveLength(6);
      });
      expect(await admin.fetchTopicOffsets(`${topicPrefix}cutouts`)).toHaveLength(5);
      expect(await configOf(`${topicPrefix}models`, 'cleanup.policy')).toBe('compact');
    });

    it('name themselves when the cluster cannot create them', async () => {
      await expect(openKafka({ brokers, replicationFactor: 99 })).rejects.toThrow(
        /Cannot create the Kafka topic .*cutouts: replication.factor/i,
      );
    });

    it('come back when they are deleted', async () => {
      const { transport, settings } = await openKafka({ brokers });
      const { got } = collect(transport);
      await transport.publish(messages(names(5)));
      await eventually(() => expect(got).toHaveLength(5));
      await admin.deleteTopics({ topics: [`${settings.topicPrefix}cutouts`] });
      await eventually(async () => {
        expect(await admin.fetchTopicOffsets(`${settings.topicPrefix}cutouts`)).toMatchObject([
          { high: '0' },
        ]);
      });
      await eventually(() => transport.publish([message('after')]));
      await eventually(() => expect(texts(got)).toContain('after'));
    });
  });

  describe('sizes', () => {
    it('carries the largest cutout, and a reject that wraps it', async () => {
      const { transport } = await openKafka({ brokers });
      const value = randomBytes(MAX_MESSAGE_BYTES + 10_000);
      await transport.publish([
        { topic: 'cutouts', key: null, value: value.subarray(0, MAX_MESSAGE_BYTES) },
        { topic: 'rejects', key: null, value },
      ]);
      expect((await readAll(transport, 'cutouts'))[0].value).toHaveLength(MAX_MESSAGE_BYTES);
      expect((await readAll(transport, 'rejects'))[0].value?.equals(value)).toBe(true);
    });

    it("fails only the call whose message is over a topic's own limit", async () => {
      const topicPrefix = uniquePrefix();
      const configEntries = [{ name: 'max.message.bytes', value: '2000' }];
      const topics = [{ topic: `${topicPrefix}alerts`, configEntries }];
      await admin.createTopics({ topics, waitForLeaders: false });
      const { transport } = await openKafka({ brokers, topicPrefix });
      const big: Message = { topic: 'alerts', key: null, value: Buffer.alloc(3000) };

      const calls = [['a'], ['b']].map((text) => transport.publish(messages(text, 'alerts')));
      const refused = transport.publish([big, message('never', 'alerts')]);
      calls.push(transport.publish([message('c', 'alerts')]));
      await expect(refused).rejects.toThrow(MessageTooLargeError);
      await Promise.all(calls);
      expect(texts(await readAll(transport, 'alerts')).sort()).toEqual(['a', 'b', 'c']);
    });

    it('passes a model of 10,000 references through the default limit of 1 MB', async () => {
      const { transport, settings } = await openKafka({ brokers });
      const limit = await configOf(`${settings.topicPrefix}models`, 'max.message.bytes');
      expect(Number(limit)).toBeLessThan(1.01 * 2 ** 20);
      const bytes = randomBytes(10_000 * 180 * Float32Array.BYTES_PER_ELEMENT);
      await transport.publish(modelMessages({ id: 'large', bytes }));

      const assembler = new ModelAssembler();
      const models = (await readAll(transport, 'models')).map((each) => assembler.add(each));
      expect(models.at(-1)?.bytes.equals(bytes)).toBe(true);
    });
  });

  describe('a group', () => {
    it('starts at the beginning, and goes on from its first unacknowledged message', async () => {
      const first = await openKafka({ brokers });
      await first.transport.publish(messages(names(6)));
      const { got } = collect(first.transport, { ack: false });
      await eventually(() => expect(got).toHaveLength(6));
      for (const index of [0, 1, 3, 5]) got[index].ack();
      await eventually(async () =>
        expect(await first.transport.lag('scorers', ['cutouts'])).toBe(4),
      );

      // Closing leaves no word with the broker, just as a crash would.
      await first.transport.close();
      const heir = collect((await openKafka(first.settings)).transport);
      await eventually(() => expect(texts(heir.got)).toEqual(names(4, 2)));
    });

    it('shares its partitions as members come and go, and loses nothing', async () => {
      const { transport, settings, lines } = await openKafka({ brokers, partitions: 4 });
      const first = collect(transport);
      await transport.publish(messages(names(100)));
      await eventually(() => expect(first.got).toHaveLength(100));

      const second = collect((await openKafka(settings)).transport);
      await eventually(() => expect(lines.at(-1)?.match(/cutouts\//g)).toHaveLength(2));
      await transport.publish(messages(names(100, 100)));
      await eventually(() => expect(first.got.length + second.got.length).toBe(200));
      expect(second.got.length).toBeGreaterThan(20);

      await first.consumer.stop();
      await transport.publish(messages(names(100, 200)));
      await eventually(() => {
        expect(texts([...first.got, ...second.got]).sort()).toEqual(names(300).sort());
      });
    });

    it('fetches only a little of a backlog of 50,000 messages while its consumer is stalled', async () => {
      const { transport, settings, lines } = await openKafka({ brokers });
      const value = randomBytes(2000);
      for (let sent = 0; sent < 50_000; sent += 5000) {
        await transport.publish(messages(names(5000, sent)).map((each) => ({ ...each, value })));
      }
      const { got } = collect(transport, { ack: false, maxInFlight: 50 });
      await eventually(() => expect(got).toHaveLength(50));
      // The commit shows that the member stays in its group while reading is paused.
      got[0].ack();
      await eventually(async () =>
        expect(await transport.lag('scorers', ['cutouts'])).toBe(49_999),
      );

      // Of the messages now deleted, it can deliver only those that it holds in memory.
      await expire(`${settings.topicPrefix}cutouts`, 49_990);
      const acknowledging = setInterval(() => got.slice(-50).forEach((each) => each.ack()), 1);
      onTestFinished(() => clearInterval(acknowledging));
      await eventually(() => expect(got.at(-1)?.offset).toBe('49999'));
      expect(got.length * value.length).toBeLessThan(4 * 2 ** 20);
      expect(lines).toContainEqual(
        expect.stringMatching(/no longer has \d+ unread .* from offset 49990/),
      );
    });
  });

  describe('a consumer that keeps its own bookmarks', () => {
    async function readTen() {
      const { transport, settings } = await openKafka({ brokers });
      await transport.publish(messages(names(10)));
      const { consumer, got } = collect(transport);
      await eventually(() => expect(got).toHaveLength(10));
      await consumer.stop();
      const resume = (bookmark: Bookmark) => {
        const gaps: Gap[] = [];
        const bookmarks = () => Promise.resolve([bookmark]);
        const onGap = (gap: Gap) => gaps.push(gap);
        return { gaps, ...collect(transport, { ack: false, bookmarks, onGap }) };
      };
      return { transport, topic: `${settings.topicPrefix}cutouts`, read: got, resume };
    }

    it("goes on from them, whatever the group's offsets say", async () => {
      const { transport, read, resume } = await readTen();
      expect(await transport.lag('scorers', ['cutouts'])).toBe(0);
      const { got, gaps } = resume(read[3]);
      expect(await transport.lag('scorers', ['cutouts'])).toBe(6);
      await eventually(() => expect(texts(got)).toEqual(names(6, 4)));
      expect(gaps).toEqual([]);
    });

    it('is told how many messages have expired since', async () => {
      const { topic, read, resume } = await readTen();
      await expire(topic, 7);
      const { got, gaps } = resume(read[3]);
      await eventually(() => expect(texts(got)).toEqual(names(3, 7)));
      expect(gaps).toMatchObject([{ topic: 'cutouts', cause: 'expired', count: 3 }]);
    });

    it.each(['3', '30'])('starts afresh when offset %s was in another topic', async (offset) => {
      const { resume } = await readTen();
      const { got, gaps } = resume({ topic: 'cutouts', partition: 0, offset, timestampMs: 1 });
      await eventually(() => expect(texts(got)).toEqual(names(10)));
      expect(gaps).toMatchObject([{ cause: 'replaced', count: null }]);
    });
  });

  describe('a batch past the limits', () => {
    it('stands as one message in mid-stream, and its neighbours all arrive', async () => {
      const { transport, settings } = await openKafka({ brokers });
      const { got } = collect(transport);
      await transport.publish([message('first')]);
      await eventually(() => expect(got).toHaveLength(1));

      // kafkajs's producer takes a time that grows with the square of a batch, and its broker not.
      const topic = `${settings.topicPrefix}cutouts`;
      const { cluster } = await Client.open(contextOf(settings), AbortSignal.timeout(60_000));
      await cluster.addTargetTopic(topic);
      const [nodeId] = Object.keys(cluster.findLeaderForPartitions(topic, [0]));
      const tiny = Array(100_001).fill({ value: '' });
      await transport.publish([message('before')]);
      const topicData = [{ topic, partitions: [{ partition: 0, messages: tiny }] }];
      await (await cluster.findBroker({ nodeId })).produce({ topicData });
      await cluster.disconnect();
      await transport.publish([message('after')]);

      const why = expect.stringMatching(/offsets 2 to 100002 .* over 100000 messages/);
      const expected = ['first', 'before', why, 'after'];
      const shown = (all: Received[]) => all.map((each) => each.unreadable ?? String(each.value));
      await eventually(() => expect(shown(got)).toEqual(expected));
      expect(shown(await readAll(transport, 'cutouts'))).toEqual(expected);
    });

    it('is not made of many small ones: a fetch is opened only as far as 16 MiB', async () => {
      const { transport, settings } = await openKafka({ brokers });
      const [topic, compression] = [
        `${settings.topicPrefix}cutouts`,
        kafkajs.CompressionTypes.GZIP,
      ];
      const producer = await otherProducer(brokers);
      for (const key of names(6)) {
        await producer.send({
          topic,
          compression,
          messages: [{ key, value: Buffer.alloc(2 ** 23) }],
        });
      }
      const { cluster } = await Client.open(contextOf(settings), AbortSignal.timeout(60_000));
      const [partition] = await partitionsOf(cluster, settings, ['cutouts']);
      expect((await fetchPage(cluster, partition, { offset: 0 })).messages).toHaveLength(2);
      await cluster.disconnect();
      const { got } = collect(transport);
      await eventually(() => expect(got.map(({ key }) => String(key))).toEqual(names(6)));
    });
  });

  describe("a survey's own topic", () => {
    it('is read beside `cutouts`, under its own name, and is never created', async () => {
      const inputTopic = `${uniquePrefix()}survey`;
      const { transport } = kafkaTransport({ brokers, inputTopic });
      await expect(transport.open()).rejects.toThrow(`topic ${inputTopic} does not exist`);
      expect(await admin.listTopics()).not.toContain(inputTopic);

      await admin.createTopics({ topics: [{ topic: inputTopic }], waitForLeaders: false });
      await eventually(() => transport.open());
      await (await otherProducer(brokers)).send({ topic: inputTopic, messages: [{ value: 'a' }] });
      await transport.publish([message('b')]);
      expect(await transport.lag('scorers', ['cutouts', 'input'])).toBe(2);
      const { got } = collect(transport, { topics: ['cutouts', 'input'] });
      await eventually(() => expect(got).toHaveLength(2));
      expect(texts(got.filter(({ topic }) => topic === 'input'))).toEqual(['a']);
    });
  });

  describe('follow', () => {
    it('says when its topic is emptied or re-created, and catches up again', async () => {
      const { transport, settings } = await openKafka({ brokers });
      const topic = `${settings.topicPrefix}alerts`;
      const seen: string[] = [];
      const expectNext = async (...events: string[]) => {
        await eventually(() => expect(seen).toEqual(events));
        seen.length = 0;
      };
      await transport.publish(messages(['a', 'b'], 'alerts'));
      const [onReset, onCaughtUp] = ['reset', 'caught up'].map((event) => () => seen.push(event));
      transport.follow('alerts', { onReset, onCaughtUp }).subscribe(({ value }) => {
        seen.push(String(value));
      });
      await expectNext('a', 'b', 'caught up');

      await expire(topic, 2);
      await expectNext('reset', 'caught up');
      await transport.publish([message('c', 'alerts')]);
      await expectNext('c');

      await admin.deleteTopics({ topics: [topic] });
      await expectNext('reset', 'caught up');
      await transport.publish([message('d', 'alerts')]);
      await expectNext('d');
    });

    it('starts at the first message at or after `since`', async () => {
      const { transport, settings } = await openKafka({ brokers });
      const baseMs = Date.now() - 60_000;
      const sent = names(5).map((value, index) => ({ value, timestamp: `${baseMs + 10 * index}` }));
      await (
        await otherProducer(brokers)
      ).send({ topic: `${settings.topicPrefix}alerts`, messages: sent });

      const since = async (ms: number) => texts(await readAll(transport, 'alerts', new Date(ms)));
      expect(await since(baseMs + 20)).toEqual(['2', '3', '4']);
      expect(await since(baseMs + 21)).toEqual(['3', '4']);
      expect(await since(-2)).toEqual(names(5));
      expect(await since(baseMs + 41)).toEqual([]);
    });

    it('leaves out aborted transactions, and catches up past their markers', async () => {
      const { transport, settings } = await openKafka({ brokers });
      const producer = await otherProducer(brokers, uniquePrefix());
      for (const value of ['commit', 'abort', 'commit', 'abort'] as const) {
        const transaction = await producer.transaction();
        await transaction.send({ topic: `${settings.topicPrefix}cutouts`, messages: [{ value }] });
        await transaction[value]();
      }
      await eventually(async () => expect(await transport.lag('none', ['cutouts'])).toBe(8));
      const read = await readAll(transport, 'cutouts');
      expect(texts(read)).toEqual(['commit', 'commit']);
    });
  });
});
