import { execFileSync } from 'node:child_process';
import { randomInt, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LocalBroker } from '../../deploy/kafka/local-broker.js';

/** Below the range that the system hands out, so that a killed broker finds its port free again. */
export async function stablePort(): Promise<number> {
  const port = randomInt(10_000, 32_000);
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch {
    return stablePort();
  }
  await once(server.close(), 'close');
  return port;
}

/**
 * A SASL_SSL listener with a new self-signed certificate, and one user for PLAIN and SCRAM.
 * Under PLAIN the same password lets in `guest`, who has no rights until a test grants them.
 */
function secureListener(folder: string, port: number) {
  const [username, password] = ['surveyor', `secret-${randomUUID()}`];
  const keystore = join(folder, 'broker.p12');
  const store = ['-keystore', keystore, '-storepass', 'keystore', '-alias', 'broker'];
  const keytool = (...args: string[]) =>
    execFileSync('keytool', [...args, ...store], { encoding: 'utf8', stdio: 'pipe' });
  keytool('-genkeypair', '-keyalg', 'EC', '-dname', 'CN=broker', '-ext', 'san=ip:127.0.0.1');
  const login = (mechanism: string, module: string, users = '') => ({
    [`listener.name.sasl_ssl.${mechanism}.sasl.jaas.config`]: `org.apache.kafka.common.security.${module} required ${users};`,
  });
  return {
    client: {
      brokers: [`127.0.0.1:${port}`],
      ca: keytool('-exportcert', '-rfc'),
      username,
      password,
    },
    server: {
      listeners: [`SASL_SSL://127.0.0.1:${port}`],
      formatArguments: [256, 512].map(
        (bits) => `--add-scram=SCRAM-SHA-${bits}=[name=${username},password=${password}]`,
      ),
      properties: {
        'ssl.keystore.location': keystore,
        'ssl.keystore.password': 'keystore',
        'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
        ...login(
          'plain',
          'plain.PlainLoginModule',
          `user_${username}="${password}" user_guest="${password}"`,
        ),
        'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
        'super.users': `User:ANONYMOUS;User:${username}`,
        ...login('scram-sha-256', 'scram.ScramLoginModule'),
        ...login('scram-sha-512', 'scram.ScramLoginModule'),
      },
    },
  };
}

/** A broker of the caller's own, to kill and restart. With `security` it has a second listener. */
export async function startKafka({ security = false, properties = {} } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'oddlobe-kafka-'));
  const secure = security ? secureListener(folder, await stablePort()) : undefined;
  const broker = new LocalBroker({
    folder,
    port: await stablePort(),
    controllerPort: await stablePort(),
    ...secure?.server,
    properties: { ...secure?.server.properties, ...properties },
  });
  await broker.start();
  const kill = () => broker.stop('SIGKILL');
  return {
    brokers: [broker.address],
    secure: secure?.client,
    kill,
    restart: () => kill().then(() => broker.start()),
    stop: () => kill().then(() => rmSync(folder, { recursive: true, force: true })),
  };
}

export type TestKafka = Awaited<ReturnType<typeof startKafka>>;

/** Keeps one test's topics and groups apart from all others on a broker. */
export const uniquePrefix = () => `test-${randomUUID().slice(0, 8)}-`;
