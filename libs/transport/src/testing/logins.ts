import { inspect } from 'node:util';
import kafkajs, { type AclOperationTypes } from 'kafkajs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runCli } from '../../../../test/support/cli.js';
import { startHttpServer } from '../../../../test/support/http-server.js';
import { uniquePrefix, type TestKafka } from '../../../../test/support/kafka.js';
import { selfSigned } from '../../../../test/support/managed-kafka.js';
import { spawnMonitorForTest } from '../../../../test/support/monitor.js';
import { scratchFolder } from '../../../../test/support/scratch.js';
import type { KafkaSettings } from '../index.js';
import type { PasswordLogin } from '../kafka/settings.js';
import {
  collect,
  eventually,
  kafkaTransport,
  message,
  openKafka,
  otherAdmin,
  readAll,
  texts,
} from './helpers.js';

const { READ, WRITE } = kafkajs.AclOperationTypes;

function unsignedToken(sub: string, lifeSeconds: number) {
  const nowSeconds = Date.now() / 1000;
  const parts = [{ alg: 'none' }, { sub, iat: nowSeconds - 60, exp: nowSeconds + lifeSeconds }];
  return parts
    .map((part) => `${Buffer.from(JSON.stringify(part)).toString('base64url')}.`)
    .join('');
}

/** TLS, SASL and access rights, on a cluster that was started as `managed`. */
export function testLogins(cluster: () => TestKafka) {
  const access = () => cluster().secure!;

  function secure(sasl: Partial<PasswordLogin> = {}): KafkaSettings {
    const { brokers, ca, username, password } = access();
    return { brokers, tls: { ca }, sasl: { mechanism: 'plain', username, password, ...sasl } };
  }

  async function expectToCarry(settings: KafkaSettings) {
    const { transport, lines } = await openKafka(settings);
    const { got } = collect(transport);
    await transport.publish([message('private')]);
    await eventually(() => expect(texts(got)).toEqual(['private']));
    return { transport, lines, got };
  }

  async function allowGuest(
    resourceName: string,
    type: 'TOPIC' | 'GROUP',
    ...operations: AclOperationTypes[]
  ) {
    const acl = operations.map((operation) => ({
      principal: 'User:guest',
      host: '*',
      operation,
      permissionType: kafkajs.AclPermissionTypes.ALLOW,
      resourceType: kafkajs.AclResourceTypes[type],
      resourceName,
      resourcePatternType: kafkajs.ResourcePatternTypes.PREFIXED,
    }));
    await (await otherAdmin(cluster().brokers)).createAcls({ acl });
  }

  /** Opens as `guest`, once the brokers have learnt of the rights. */
  async function openAsGuest(settings: Partial<KafkaSettings>) {
    const made = kafkaTransport({ ...secure({ username: 'guest' }), ...settings });
    await eventually(() => made.transport.open());
    return made;
  }

  describe.each(['plain', 'scram-sha-256', 'scram-sha-512'] as const)('TLS and %s', (mechanism) => {
    it('carry messages', async () => void (await expectToCarry(secure({ mechanism }))));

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
    const { brokers, caFile, username, password } = access();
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

  it("trusts the system's authorities when given none", async () => {
    vi.stubEnv('SSL_CERT_FILE', access().caFile);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expectToCarry({ ...secure(), tls: true });
  });

  it('logs in with a client certificate, and not with none or a stranger', async () => {
    const { certificateBrokers: brokers, ca, caFile, certificate } = access();
    const { cert, key } = selfSigned(scratchFolder(), 'surveyor');
    await expect(openKafka({ brokers, tls: { ca } })).rejects.toThrow('Cannot connect');
    await expect(openKafka({ brokers, tls: { ca, cert, key } })).rejects.toThrow('Cannot connect');

    const { settings } = await openKafka({
      brokers,
      tls: { ca, cert: certificate.cert, key: certificate.key },
    });
    const tls = [
      '--tls-ca',
      caFile,
      '--tls-cert',
      certificate.certFile,
      '--tls-key',
      certificate.keyFile,
    ];
    const reach = ['--brokers', brokers.join(), '--topic-prefix', settings.topicPrefix];
    expect(await runCli(['alerts', ...reach, ...tls])).toMatchObject({ code: 0 });
  });

  describe('OAUTHBEARER', () => {
    async function withIssuer(grant: () => [status: number, body: object]) {
      const { url, requests } = await startHttpServer((response) => {
        const [status, body] = grant();
        response.writeHead(status).end(JSON.stringify(body));
      });
      const client = { username: 'my:id', password: 'hunter2', scope: 'kafka/read' };
      const sasl = { mechanism: 'oauthbearer', tokenUrl: `${url}/token`, ...client } as const;
      return { settings: { ...secure(), sasl }, requests };
    }
    const granted = (seconds: number): [number, object] => [
      200,
      { access_token: unsignedToken(access().username, seconds), expires_in: seconds },
    ];

    it('shares one token among all its connections', async () => {
      const { settings, requests } = await withIssuer(() => granted(3600));
      await expectToCarry(settings);
      expect(requests).toMatchObject([
        {
          headers: { authorization: `Basic ${btoa('my%3Aid:hunter2')}` },
          body: 'grant_type=client_credentials&scope=kafka%2Fread',
        },
      ]);
    });

    it('goes on past the expiry of its token', async () => {
      const { settings, requests } = await withIssuer(() => granted(12));
      const { transport, got } = await expectToCarry(settings);
      await eventually(() => expect(Date.now()).toBeGreaterThan(requests[0].atMs + 12_000));
      await transport.publish([message('later')]);
      await eventually(() => expect(texts(got)).toContain('later'));
      expect(requests.length).toBeGreaterThan(1);
    });

    it('says why it has no token, and replaces one that the broker refuses', async () => {
      let answer: [number, object] = [401, { error: 'invalid_client', detail: 'hunter2' }];
      const { transport } = kafkaTransport((await withIssuer(() => answer)).settings);
      await expect(transport.open()).rejects.toThrow(/no token from .*: HTTP 401, invalid_client/);
      expect(transport.problem()).not.toContain('hunter2');

      answer = [200, { access_token: unsignedToken(access().username, -30), expires_in: 3600 }];
      await expect(transport.open()).rejects.toThrow(/authentication failed/i);
      answer = granted(3600);
      await transport.open();
    });
  });

  it("serves a subscriber whose only right is to read alerts, as kafkajs's consumer cannot", async () => {
    const { transport, settings } = await openKafka({ brokers: cluster().brokers });
    await transport.publish([message('odd', 'alerts')]);
    const { topicPrefix } = settings;
    await allowGuest(`${topicPrefix}alerts`, 'TOPIC', READ);

    const only = { topic: 'alerts', access: 'read' } as const;
    const guest = (await openAsGuest({ topicPrefix, only })).transport;
    expect(texts(await readAll(guest, 'alerts'))).toEqual(['odd']);
    await expect(guest.publish([message('forged', 'alerts')])).rejects.toThrow(/authoriz/i);
    collect(guest, { topics: ['alerts'] });
    await eventually(() => expect(guest.problem()).toMatch(/group .*scorers failed: .*authoriz/i));
  });

  it('works on topics that someone else made, with no right to create or inspect any', async () => {
    const topicPrefix = uniquePrefix();
    const made = ['cutouts', 'scores', 'alerts', 'rejects', 'models'];
    const topics = made.map((topic) => ({ topic: topicPrefix + topic }));
    await (await otherAdmin(cluster().brokers)).createTopics({ topics, waitForLeaders: false });
    await allowGuest(topicPrefix, 'GROUP', READ);
    await allowGuest(topicPrefix, 'TOPIC', READ, WRITE);
    await openAsGuest({ topicPrefix, only: { topic: 'cutouts', access: 'write' } });

    const { lines } = await expectToCarry({ ...secure({ username: 'guest' }), topicPrefix });
    expect(lines[0]).toMatch(/topic .*heartbeats does not exist.* may not create it/);
  });
}
