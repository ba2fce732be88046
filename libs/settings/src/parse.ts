import { BlockList, isIPv6 } from 'node:net';
import type { z } from 'zod';
import { kafkaSchema, type KafkaValues } from './kafka-schema.js';
import { serveSchema, type ServeValues } from './schema.js';

/** The command was called wrongly, as opposed to failing at its work. */
export class UsageError extends Error {}

const words = (name: string): string[] => name.split(/(?=[A-Z])/);
export const flagOf = (name: string): string => `--${words(name).join('-').toLowerCase()}`;
export const variableOf = (name: string): string =>
  `ODDLOBE_${words(name).join('_').toUpperCase()}`;

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  return host === 'localhost' || loopback.check(host, isIPv6(host) ? 'ipv6' : 'ipv4');
}

export function parseKafkaSettings(given: object): KafkaValues {
  const values = parse(kafkaSchema, given);
  checkKafka(values);
  return values;
}

export function parseServeSettings(given: object): ServeValues {
  const values = parse(serveSchema, given);
  checkKafka(values);
  if (values.role !== 'all' && !values.brokers) {
    throw new UsageError(`--role ${values.role} needs --brokers to reach the other service`);
  }
  if (values.inputTopic && !values.brokers) throw new UsageError('--input-topic needs --brokers');
  if (values.inputMap && !values.inputTopic)
    throw new UsageError('--input-map needs --input-topic');
  if (!isLoopback(values.host) && !values.token) {
    throw new UsageError(`--host ${values.host} is open to others, so set ODDLOBE_TOKEN`);
  }
  return values;
}

/** Its messages never repeat a value, which may be a secret. */
function parse<T extends z.ZodObject>(schema: T, given: object): z.output<T> {
  // Compose files and shells pass an unset variable on as an empty one.
  const set = Object.entries(given).filter(([, value]) => value !== '');
  const result = schema.safeParse(Object.fromEntries(set));
  if (result.success) return result.data;

  const faults = result.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    return `${flagOf(name)} (${variableOf(name)}): ${message}`;
  });
  throw new UsageError(faults.join('\n'));
}

function checkKafka(values: KafkaValues): void {
  requireTogether(values, ['saslMechanism', 'saslUsername', 'saslPassword']);
  requireTogether(values, ['tlsCert', 'tlsKey']);
  checkOAuth(values);
}

function checkOAuth({ saslMechanism, saslTokenUrl, saslScope }: KafkaValues): void {
  if (saslMechanism !== 'oauthbearer') {
    if (!saslTokenUrl && !saslScope) return;
    throw new UsageError('--sasl-token-url and --sasl-scope need --sasl-mechanism oauthbearer');
  }
  if (!saslTokenUrl) throw new UsageError('--sasl-mechanism oauthbearer needs --sasl-token-url');
  const { protocol, hostname } = new URL(saslTokenUrl);
  if (protocol === 'http:' && !isLoopback(hostname.replace(/^\[|\]$/g, ''))) {
    throw new UsageError('--sasl-token-url must start with https://, since it is sent the secret');
  }
}

function requireTogether(values: KafkaValues, names: (keyof KafkaValues)[]): void {
  const missing = names.filter((name) => values[name] === undefined);
  if (missing.length === 0 || missing.length === names.length) return;
  throw new UsageError(
    `${names.map(flagOf).join(', ')} go together: add ${missing.map(flagOf).join(' and ')}`,
  );
}
