import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { kafkaClassPath } from '../../deploy/kafka/jars.js';

const USERNAME = 'surveyor';

/** A new self-signed certificate for 127.0.0.1, with its key. */
export function selfSigned(folder: string, name: string) {
  const [keyFile, certFile] = ['key', 'cert'].map((kind) => join(folder, `${name}-${kind}.pem`));
  const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=IP:127.0.0.1'];
  const files = ['-nodes', '-keyout', keyFile, '-out', certFile];
  const request = ['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1'];
  execFileSync('openssl', [...request, ...subject, ...files], { stdio: 'pipe' });
  const [key, cert] = [keyFile, certFile].map((file) => readFileSync(file, 'utf8'));
  return { key, cert, keyFile, certFile };
}

const login = (mechanism: string, module: string, options = '') => ({
  [`listener.name.sasl_ssl.${mechanism}.sasl.jaas.config`]: `org.apache.kafka.common.security.${module} required ${options};`,
});

/**
 * What a hosted cluster adds: a listener for SASL, one for client certificates, access rights, and
 * ManagedPolicy.java. One user may do everything. Under PLAIN the same password lets in `guest`,
 * who has no rights until a test grants them. OAUTHBEARER takes unsigned tokens until they expire.
 */
export async function managedCluster(folder: string, saslPorts: number[], certPorts: number[]) {
  const password = `secret-${randomUUID()}`;
  const [broker, user] = [selfSigned(folder, 'broker'), selfSigned(folder, USERNAME)];
  const keystore = join(folder, 'keystore.pem');
  writeFileSync(keystore, broker.key + broker.cert);
  const policy = join(import.meta.dirname, 'ManagedPolicy.java');
  const compile = ['-J-XX:TieredStopAtLevel=1', '-proc:none', '-d', folder, policy];
  execFileSync('javac', ['-cp', await kafkaClassPath(), ...compile]);
  const addresses = (ports: number[]) => ports.map((port) => `127.0.0.1:${port}`);
  return {
    client: {
      brokers: addresses(saslPorts),
      certificateBrokers: addresses(certPorts),
      ca: broker.cert,
      caFile: broker.certFile,
      certificate: user,
      username: USERNAME,
      password,
    },
    listeners: saslPorts.map((port, index) => [
      `SASL_SSL://127.0.0.1:${port}`,
      `SSL://127.0.0.1:${certPorts[index]}`,
    ]),
    server: {
      plugins: folder,
      formatArguments: [256, 512].map(
        (bits) => `--add-scram=SCRAM-SHA-${bits}=[name=${USERNAME},password=${password}]`,
      ),
      properties: {
        'create.topic.policy.class.name': 'ManagedPolicy',
        'ssl.keystore.type': 'PEM',
        'ssl.keystore.location': keystore,
        'ssl.truststore.type': 'PEM',
        'ssl.truststore.location': user.certFile,
        'listener.name.ssl.ssl.client.auth': 'required',
        'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512,OAUTHBEARER',
        ...login(
          'plain',
          'plain.PlainLoginModule',
          `user_${USERNAME}="${password}" user_guest="${password}"`,
        ),
        ...login('scram-sha-256', 'scram.ScramLoginModule'),
        ...login('scram-sha-512', 'scram.ScramLoginModule'),
        ...login(
          'oauthbearer',
          'oauthbearer.OAuthBearerLoginModule',
          'unsecuredLoginStringClaim_sub="broker"',
        ),
        'listener.name.sasl_ssl.oauthbearer.connections.max.reauth.ms': '3600000',
        'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
        'super.users': `User:ANONYMOUS;User:${USERNAME};User:CN=${USERNAME}`,
      },
    },
  };
}
