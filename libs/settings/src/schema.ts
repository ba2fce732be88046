import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { kafkaSchema } from './kafka-schema.js';
import { duration, list, number, repeatable, seconds, setting, text, whole } from './setting.js';

/** The host goes into the page's Content-Security-Policy, so it must be a plain name or address. */
const urlTemplate = text
  .regex(/^https?:\/\/([\w.-]+|\[[\da-f:]+])(:\d+)?[/?]\S*$/i, {
    error: 'expected an http or https URL with a fixed host',
  })
  .refine((url) => ['{ra}', '{dec}', '{fov}'].every((name) => url.includes(name)), {
    error: 'must hold {ra}, {dec} and {fov}',
  });

/** The one definition of each setting: its flag, ODDLOBE_* variable, help and check come from here. */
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
  beam: setting(number.positive().optional(), 'arcsec', 'the beam, for images that give none'),
  known: setting(
    repeatable.optional(),
    'file',
    'catalogue of known sources to match against; may be repeated',
  ).meta({ repeatable: true }),
  raColumn: setting(text.optional(), 'name', "the catalogues' column of right ascension"),
  decColumn: setting(text.optional(), 'name', "the catalogues' column of declination"),
  idColumn: setting(text.optional(), 'name', "the catalogues' column of names"),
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
  /** In seconds. */
  retain: setting(
    duration.optional(),
    'duration',
    'how long ordinary sources are kept, such as 2y (default: for ever)',
  ),
  /** In seconds. */
  retainPixels: setting(
    duration.optional(),
    'duration',
    'how long ordinary sources keep their pixels, such as 90d (default: for ever)',
  ),
  inputTopic: setting(
    text.regex(/^[\w.-]{1,249}$/, { error: 'expected the name of a Kafka topic' }).optional(),
    'name',
    "a survey's own topic, to read beside cutouts",
  ),
  inputMap: setting(
    text.optional(),
    'file',
    "YAML or JSON file that says where the input topic's messages hold each field",
  ),
  writerSchemas: setting(
    list.optional(),
    'files',
    "senders' .avsc files, for single-object encoding, with commas between them",
  ),
  heartbeatInterval: setting(seconds.default(30), 'seconds', "time between a scorer's heartbeats"),
  webhooks: setting(text.optional(), 'file', 'YAML or JSON file of webhooks that receive alerts'),
  overlayUrl: setting(
    urlTemplate.optional(),
    'template',
    'URL of an optical image to draw under radio contours, with {ra} {dec} {fov} and maybe {pixels}',
  ),
  logLevel: setting(
    z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
    'level',
    'debug, info, warn, error or silent',
  ),
  ...kafkaSchema.shape,
});

export type ServeValues = z.output<typeof serveSchema>;
