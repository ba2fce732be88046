import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import type { KafkaSettings } from '#transport';
import { flagOf, UsageError } from './parse.js';
import type { KafkaValues } from './kafka-schema.js';

/** The settings as the Kafka transport takes them, with the PEM files read and checked. */
export function kafkaOptions(values: KafkaValues & { inputTopic?: string }): KafkaSettings {
  const { brokers = [], topicPrefix, inputTopic, partitions, replicationFactor } = values;
  const sasl = saslOptions(values);
  return {
    brokers,
    topicPrefix,
    inputTopic,
    partitions,
    replicationFactor,
    tls: tlsOptions(values),
    sasl,
  };
}

function saslOptions(values: KafkaValues): KafkaSettings['sasl'] {
  const { saslMechanism: mechanism, saslUsername: username, saslPassword: password } = values;
  if (!mechanism || !username || !password) return undefined;
  if (mechanism !== 'oauthbearer') return { mechanism, username, password };
  const { saslTokenUrl: tokenUrl = '', saslScope: scope } = values;
  return { mechanism, username, password, tokenUrl, scope };
}

function tlsOptions(values: KafkaValues): KafkaSettings['tls'] {
  if (!values.tlsCa && !values.tlsCert) return values.tls;
  const pems = {
    ca: readPem(values, 'tlsCa'),
    cert: readPem(values, 'tlsCert'),
    key: readPem(values, 'tlsKey'),
  };
  try {
    createSecureContext(pems);
  } catch (error) {
    throw new UsageError(`${values.tlsCert} and ${values.tlsKey}: ${(error as Error).message}`);
  }
  return pems;
}

function readPem(values: KafkaValues, name: 'tlsCa' | 'tlsCert' | 'tlsKey'): string | undefined {
  const file = values[name];
  if (file === undefined) return undefined;
  try {
    const text = readFileSync(file, 'utf8');
    if (!text.includes('-----BEGIN ')) throw new Error('not in PEM format');
    return text;
  } catch (error) {
    throw new UsageError(`${flagOf(name)} ${file}: ${(error as Error).message}`);
  }
}
