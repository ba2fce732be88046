import { availableParallelism } from 'node:os';
import { z } from 'zod';

// The one definition of each setting: its flag, ODDLOBE_* variable, help and check all come from here.

const LONGEST_TIMER_SECONDS = 24 * 86_400;

const number = z.coerce.number({ error: 'expected a number' });
const whole = number.int({ error: 'expected a whole number' });
const seconds = number.positive().max(LONGEST_TIMER_SECONDS);
const text = z.string().min(1, { error: 'must not be empty' });
const yesOrNo = z.union([z.boolean(), z.stringbool()], { error: 'expected true or false' });

const list = text.transform((items) => items.split(',').map((item) => item.trim()));
const brokerList = list.refine(
  (brokers) => brokers.every((broker) => /^[^\s/@]+:\d{1,5}$/.test(broker)),
  {
    error: 'expected HOST:PORT, or several with commas between them',
  },
);

function setting<T extends z.ZodType>(schema: T, placeholder: string, description: string): T {
  return schema.meta({ placeholder, description });
}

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

export const serveSchema = z.object({
  role: setting(
    z.enum(['all', 'scorer', 'archive']).default('all'),
    'role',
    'all, or with --brokers one of scorer and archive',
  ),
  data: setting(text.default('oddlobe-data'), 'dir', 'folder of the history'),
  model: setting(text.optional(), 'file', 'model to start from (default: the shipped one)'),
  host: setting(text.default('127.0.0.1'), 'address', 'where HTTP listens'),
  port: setting(
    whole.min(0).max(65_535).optional(),
    'n',
    'HTTP port; 0 picks a free one (default: 8080, or 0 for a scorer)',
  ),
  token: setting(text.optional(), 'secret', 'required of HTTP clients; prefer the variable'),
  alertRate: setting(
    number.gt(0).lt(1).default(0.01),
    'share',
    'share of ordinary sources that alert',
  ),
  workers: setting(whole.min(1).max(256).default(availableParallelism()), 'n', 'scoring threads'),
  cutoutTimeout: setting(
    seconds.default(30),
    'seconds',
    'reject a cutout that holds a worker for longer',
  ),
  maxPending: setting(whole.min(1).default(1024), 'n', 'uploads in progress before HTTP says 429'),
  refreshInterval: setting(seconds.default(3600), 'seconds', 'time between model refreshes'),
  refreshMinSources: setting(whole.min(1).default(1000), 'n', 'new sources that a refresh needs'),
  refreshWindow: setting(
    whole.min(100).default(100_000),
    'n',
    'a refresh learns from this many of the latest sources',
  ),
  refreshReferences: setting(
    whole.min(100).max(100_000).default(10_000),
    'n',
    'most reference sources in a refreshed model',
  ),
  writerSchemas: setting(
    list.optional(),
    'files',
    "senders' .avsc files, for single-object encoding, with commas between them",
  ),
  heartbeatInterval: setting(seconds.default(30), 'seconds', "time between a scorer's heartbeats"),
  webhooks: setting(text.optional(), 'file', 'YAML or JSON file of webhooks that receive alerts'),
  logLevel: setting(
    z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
    'level',
    'debug, info, warn, error or silent',
  ),
  ...kafkaSchema.shape,
});

export type KafkaValues = z.output<typeof kafkaSchema>;
export type ServeValues = z.output<typeof serveSchema>;
