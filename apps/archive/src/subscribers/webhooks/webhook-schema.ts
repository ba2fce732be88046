import { Cron } from 'croner';
import { z } from 'zod';
import { alertFilter } from '#history';

// No message here repeats a value: a URL can be as secret as a key.

const FORMAT_VERSION = 1;
const SHORTEST_KEY_BYTES = 16;
const BASE64_SECRET_PREFIX = 'whsec_';

const text = z.string({
  error: ({ input }) => (input === undefined ? 'is missing' : 'expected text'),
});

/** Text in which `${NAME}` stands for an environment variable. */
const expandedText = text.transform((value, context) =>
  value
    .replace(/\$\{(\w+)\}/g, (_reference, name: string) => {
      if (!process.env[name]) context.addIssue(`the environment variable ${name} is not set`);
      return process.env[name] ?? '';
    })
    .trim(),
);

const httpUrl = expandedText
  .pipe(z.url({ protocol: /^https?$/, error: 'expected an http:// or https:// address' }))
  .transform((url) => new URL(url));

const signingKey = expandedText.transform((secret, context) => {
  const base64 = secret.startsWith(BASE64_SECRET_PREFIX)
    ? secret.slice(BASE64_SECRET_PREFIX.length)
    : undefined;
  const key = base64 === undefined ? Buffer.from(secret) : Buffer.from(base64, 'base64');
  if (base64 !== undefined && !/^[A-Za-z\d+/]*={0,2}$/.test(base64)) {
    context.addIssue(`expected base64 after ${BASE64_SECRET_PREFIX}`);
  } else if (key.length < SHORTEST_KEY_BYTES) {
    context.addIssue(`too easy to guess: use at least ${SHORTEST_KEY_BYTES} bytes`);
  }
  return { key, isPlainText: base64 === undefined };
});

const digest = z
  .strictObject({
    top: z.coerce.number().int().min(1).max(50).default(10),
    schedule: text,
    timezone: text
      .refine(isTimezone, { error: 'expected a name such as Australia/Perth', abort: true })
      .default('UTC'),
  })
  .transform(({ top, schedule, timezone }, context) => {
    const cron = parseSchedule(schedule, timezone);
    if (cron) return { top, cron };
    const message = 'expected a cron pattern that will come round, such as "0 8 * * *"';
    context.addIssue({ code: 'custom', path: ['schedule'], message });
    return z.NEVER;
  });

const webhook = z
  .strictObject({
    name: text.trim().regex(/^[^\p{Cc}]{1,64}$/u, 'expected 1 to 64 characters on one line'),
    url: httpUrl,
    format: text
      .trim()
      .toLowerCase()
      .pipe(z.enum(['json', 'slack']))
      .default('json'),
    secret: signingKey.optional(),
    filter: alertFilter.default({}),
    digest: digest.optional(),
  })
  .refine(({ format, secret }) => format === 'slack' || secret !== undefined, {
    path: ['secret'],
    error: 'is missing: JSON webhooks are always signed',
  });

export const webhooksFile = z.strictObject(
  {
    version: z
      .literal(FORMAT_VERSION, `this release reads version ${FORMAT_VERSION} only`)
      .optional(),
    pageUrl: httpUrl.optional(),
    webhooks: z.array(webhook, 'expected a list').superRefine((webhooks, context) => {
      webhooks.forEach(({ name }, index) => {
        if (webhooks.findIndex((other) => other.name === name) === index) return;
        context.addIssue({ code: 'custom', path: [index, 'name'], message: 'is used twice' });
      });
    }),
  },
  {
    error: ({ code }) => (code === 'invalid_type' ? 'expected "webhooks:" and a list' : undefined),
  },
);

export type Webhook = z.infer<typeof webhook>;
export type DigestSettings = z.infer<typeof digest>;

function isTimezone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

function parseSchedule(pattern: string, timezone: string): Cron | undefined {
  try {
    const cron = new Cron(pattern, { timezone });
    return cron.nextRun() ? cron : undefined;
  } catch {
    return undefined;
  }
}
