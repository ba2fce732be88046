import { z } from 'zod';
import { list, setting, text, whole, yesOrNo } from './setting.js';

const brokerList = list.refine(
  (brokers) => brokers.every((broker) => /^[^\s/@]+:\d{1,5}$/.test(broker)),
  {
    error: 'expected HOST:PORT, or several with commas between them',
  },
);

/** How to reach Kafka. The client commands take these too. */
export const kafkaSchema = z.object({
  brokers: setting(brokerList.optional(), 'list', 'Kafka brokers, as HOST:PORT,HOST:PORT'),
  topicPrefix: setting(
    z
      .string()
      .regex(/^[\w.-]{0,200}$/, { error: 'expected letters, digits, dots, dashes or underscores' })
      .default(''),
    'text',
    'put before every topic and group name, so that surveys can share a cluster',
  ),
  partitions: setting(whole.min(1).default(12), 'n', 'partitions of the topics that it creates'),
  replicationFactor: setting(
    whole.min(1).optional(),
    'n',
    "copies of the topics that it creates (default: the cluster's)",
  ),
  registryUrl: setting(
    z.url({ protocol: /^https?$/ }).optional(),
    'url',
    'schema registry, for messages that carry a Confluent schema id',
  ),
  tls: setting(yesOrNo.default(false), '', 'reach the brokers over TLS'),
  tlsCa: setting(text.optional(), 'file', 'PEM certificates to trust; implies --tls'),
  tlsCert: setting(text.optional(), 'file', 'PEM client certificate; implies --tls'),
  tlsKey: setting(text.optional(), 'file', 'PEM key of the client certificate'),
  saslMechanism: setting(
    z
      .string()
      .toLowerCase()
      .pipe(z.enum(['plain', 'scram-sha-256', 'scram-sha-512']))
      .optional(),
    'name',
    'plain, scram-sha-256 or scram-sha-512',
  ),
  saslUsername: setting(text.optional(), 'name', 'SASL user'),
  saslPassword: setting(text.optional(), 'secret', 'SASL password; prefer the variable'),
});

export type KafkaValues = z.output<typeof kafkaSchema>;
