import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { kafkaSchema } from './kafka-schema.js';
import { list, number, seconds, setting, text, whole } from './setting.js';

// The one definition of each setting: its flag, ODDLOBE_* variable, help and check all come from here.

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

export type ServeValues = z.output<typeof serveSchema>;
