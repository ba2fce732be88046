import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { ModelAssembler, modelMessages } from '#messages';
import { stablePort, startKafka, type TestKafka } from '../../../../test/support/kafka.js';
import { spawnMonitorForTest } from '../../../../test/support/monitor.js';
import { describeWith } from '../../../../test/support/needs.js';
import { scratchFolder } from '../../../../test/support/scratch.js';
import type { KafkaSettings, Received } from '../index.js';
import {
  collect,
  eventually,
  kafkaTransport,
  message,
  openKafka,
  otherClient,
  readAll,
  texts,
} from '../testing/helpers.js';

describe('KafkaTransport with no broker', () => {
  it('names the address that it cannot reach', async () => {
    const address = `127.0.0.1:${await stablePort()}`;
    const { transport } = kafkaTransport({ brokers: [address] });
    await expect(transport.open()).rejects.toThrow(`Cannot connect to Kafka at ${address}`);
    expect(transport.problem()).toContain('ECONNREFUSED');
    await expect(transport.publish([message('a')])).rejects.toThrow('ECONNREFUSED');
  });

  it('gives up on a server that hangs up', async () => {
    const server = createServer((socket) => socket.end().resume()).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const brokers = [`127.0.0.1:${(server.address() as AddressInfo).port}`];
    await expect(openKafka({ brokers })).rejects.toThrow('Cannot connect to Kafka');
    await expect(openKafka({ brokers, tls: true })).rejects.toThrow('Cannot connect to Kafka');
  });
});

describeWith(['java'], 'KafkaTransport on a broker of its own', () => {
  let kafka: TestKafka;
  beforeAll(async () => {
    kafka = await startKafka({ security: true, properties: { 'log.cleaner.backoff.ms': '200' } });
  });
  afterAll(() => kafka.stop());

  function secure(sasl: Partial<KafkaSettings['sasl']> = {}): KafkaSettings {
    const { brokers, ca, username, password } = kafka.secure!;
    return { brokers, tls: { ca }, sasl: { mechanism: 'plain', username, password, ...sasl } };
  }

  async function admin() {
    const client = otherClient(kafka.brokers).admin();
    await client.connect();
    onTestFinished(() => client.disconnect());
    return client;
  }

  describe.each(['plain', 'scram-sha-256', 'scram-sha-512'] as const)('TLS and %s', (mechanism) => {
    it('carry messages', async () => {
      const { transport } = await openKafka(secure({ mechanism }));
      const { got } = collect(transport);
      await transport.publish([message('private')]);
      await eventually(() => expect(texts(got)).toEqual(['private']));
    });

    it('refuse a wrong password, and never show it', async () => {
      const { transport, lines } = kafkaTransport(secure({ mechanism, password: 'hunter2' }));
      const error: unknown = await transport.open().catch((failure: unknown) => failure);
      collect(transport);
      await eventually(() => expect(lines.join()).toMatch(/authentication failed/i));
      expect(String(error)).toMatch(/authentication failed/i);
      const shown = inspect([error, lines, transport, transport.problem()], { depth: null });
      expect(shown).not.toContain('hunter2');
    });
  });

  it('lets `serve` in by its flags and variables, and the log shows no secret', async () => {
    const { brokers, ca, username, password } = kafka.secure!;
    const caFile = join(scratchFolder(), 'ca.pem');
    writeFileSync(caFile, ca);
    const reach = ['--role', 'scorer', '--brokers', brokers.join(), '--tls-ca', caFile];
    const login = ['--sasl-mechanism', 'scram-sha-512', '--sasl-username', username];
    const env = { ODDLOBE_SASL_PASSWORD: password, ODDLOBE_LOG_LEVEL: 'debug' };
    const { output } = await spawnMonitorForTest([...reach, ...login], { env });
    await eventually(() => expect(output.stderr).toContain('Reading cutouts/0'));
    expect(output.stderr + output.stdout).not.toContain(password);
  });

  it('refuses a certificate that it does not trust', async () => {
    await expect(openKafka({ ...secure(), tls: true })).rejects.toThrow(/self.signed certificate/);
  });

  it('serves a subscriber whose only right is to read alerts', async () => {
    const { transport, settings } = await openKafka({ brokers: kafka.brokers });
    await transport.publish([message('odd', 'alerts')]);
    const { topicPrefix } = settings;
    const readAlerts = {
      principal: 'User:guest',
      host: '*',
      operation: kafkajs.AclOperationTypes.READ,
      permissionType: kafkajs.AclPermissionTypes.ALLOW,
      resourceType: kafkajs.AclResourceTypes.TOPIC,
      resourceName: `${topicPrefix}alerts`,
      resourcePatternType: kafkajs.ResourcePatternTypes.LITERAL,
    };
    await (await admin()).createAcls({ acl: [readAlerts] });

    const guest = (await openKafka({ ...secure({ username: 'guest' }), topicPrefix })).transport;
    expect(texts(await readAll(guest, 'alerts'))).toEqual(['odd']);
    await expect(guest.publish([message('forged', 'alerts')])).rejects.toThrow(/authoriz/i);
    collect(guest);
    await eventually(() => expect(guest.problem()).toMatch(/group .*scorers failed: .*authoriz/i));
  });

  it('passes over a dead address in its list', async () => {
    const brokers = [`127.0.0.1:${await stablePort()}`, ...kafka.brokers];
    const { transport } = await openKafka({ brokers });
    await transport.publish([message('a')]);
    expect(texts(await readAll(transport, 'cutouts'))).toEqual(['a']);
  });

  it('finds the active model on a topic that the broker has compacted', async () => {
    const { transport, settings } = await openKafka({ brokers: kafka.brokers });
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

  it('says when the broker is killed, even if idle, and goes on when it returns', async () => {
    const idle = await openKafka({ brokers: kafka.brokers });
    const { transport, lines } = await openKafka(secure());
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
    await eventually(() => expect(texts(got)).toEqual(['before', 'after']));
    await eventually(() => expect(texts(followed)).toEqual(['before', 'after']));
    expect(idle.lines).toEqual([expect.stringContaining('Trying again'), 'Kafka works again']);
    expect(lines).toContain('Kafka works again');
  });
});
