import { createHmac } from 'node:crypto';
import { retryAfterMs, send } from '#common';
import type { Notice } from './notice.js';
import { slackMessage } from './slack-message.js';
import type { Webhook } from './webhook-schema.js';

const SILENCE_MS = 15_000;

export interface Envelope {
  /** The same on every attempt, so that a receiver can drop repeats. */
  readonly id: string;
  readonly notice: Notice;
}

export class RefusedError extends Error {
  constructor(
    readonly status: number,
    readonly retryAfterMs: number,
  ) {
    super(`HTTP ${status}`);
  }
}

/** One attempt, signed as the Standard Webhooks specification says. Only a 2xx resolves. */
export async function postNotice(
  { url, format, secret }: Webhook,
  { id, notice }: Envelope,
  signal: AbortSignal,
): Promise<void> {
  const body = JSON.stringify(format === 'slack' ? slackMessage(notice) : notice);
  const timestamp = Math.floor(Date.now() / 1000);
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'oddlobe',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    ...(secret && { 'webhook-signature': sign(`${id}.${timestamp}.${body}`, secret.key) }),
  };
  const answer = await send(url, { method: 'POST', headers, body, silenceMs: SILENCE_MS, signal });
  // The status says it all, and a body could be endless or repeat the secret URL.
  answer.destroy();

  const status = answer.statusCode ?? 0;
  if (status < 200 || status > 299) throw new RefusedError(status, retryAfterMs(answer.headers));
}

function sign(content: string, key: Buffer): string {
  return `v1,${createHmac('sha256', key).update(content).digest('base64')}`;
}
