import { z } from 'zod';
import { list, setting, text, whole, yesOrNo } from './setting.js';

const brokerList = list.refine(
  (brokers) => brokers.every((broker) => /^[^\s/@]+:\d{1,5}$/.test(broker)),
  {
    error: 'expected HOST:PORT, or several with commas between them',
  },
);

const httpUrl = z.url({ protocol: /^https?$/ });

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
  partitions: setting(
    whole.min(1).default(12),
    'n',
    'partitions of a `cutouts` topic that it creates',
  ),
  replicationFactor: setting(
    whole.min(1).optional(),
    'n',
    "copies of the topics that it creates (default: the cluster's)",
  ),
  registryUrl: setting(
    httpUrl.optional(),
    'url',
    'schema registry, for messages that carry a Confluent schema id',
  ),
  tls: setting(yesOrNo.default(false), '', 'reach the brokers over TLS'),
  tlsCa: setting(
    text.optional(),
    'file',
    "PEM certificates to trust in place of the system's; implies --tls",
  ),
  tlsCert: setting(text.optional(), 'file', 'PEM client certificate; implies --tls'),
  tlsKey: setting(text.optional(), 'file', 'PEM key of the client certificate'),
  saslMechanism: setting(
    z
      .string()
      .toLowerCase()
      .pipe(z.enum(['plain', 'scram-sha-256', 'scram-sha-512', 'oauthbearer']))
      .optional(),
    'name',
    'plain, scram-sha-256, scram-sha-512 or oauthbearer',
  ),
  saslUsername: setting(text.optional(), 'name', 'SASL user, or OAuth client id'),
  saslPassword: setting(
    text.optional(),
    'secret',
    'SASL password, or OAuth client secret; prefer the variable',
  ),
  saslTokenUrl: setting(httpUrl.optional(), 'url', 'where oauthbearer gets its tokens'),
  saslScope: setting(text.optional(), 'text', 'the scope that oauthbearer asks for'),
});

export type KafkaValues = z.output<typeof kafkaSchema>;
