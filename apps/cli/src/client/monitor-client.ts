import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { Page } from '#history';
import { NoAnswerError, readChunks, type Request, retryAfterMs, send } from '#common';
import { UsageError } from '#settings';
import { BusyError, RefusedError, UnreachableError } from './errors.js';
import type { MonitorOptions } from './options.js';

const SILENCE_MS = 120_000;
const PAGE_ROWS = 1000;
const BUSY_STATUSES = [429, 503];
/** What a proxy says while the monitor behind it restarts. */
const ABSENT_STATUSES = [502, 504];
/** These are about one request. Others would be the answer to every request. */
const REFUSAL_STATUSES = [400, 404, 409, 413, 414, 422, 431, 500];

type Query = Record<string, string | number | boolean | null | undefined>;
type Call = Partial<Request> & { readonly query?: Query };

/** The monitor's HTTP API. Failures come as the errors of errors.ts. */
export class MonitorClient {
  /** Without any password, so that it can be shown. */
  readonly address: string;
  private readonly base: URL;
  private readonly credentials: OutgoingHttpHeaders;

  constructor({ url, token }: MonitorOptions) {
    this.base = parseUrl(url);
    this.address = `${this.base.origin}${this.base.pathname}`.replace(/\/$/, '');
    this.credentials = token ? { authorization: `Bearer ${token}` } : {};
  }

  async json<T>(path: string, call: Call = {}): Promise<T> {
    const body = parseJson(await this.readAll(await this.open(path, call)));
    if (body === undefined) throw this.strangerError();
    return body as T;
  }

  async *rows<Row>(path: string, query: Query): AsyncGenerator<Row> {
    let cursor: string | null = null;
    do {
      const page: Page<Row> = await this.json(path, {
        query: { ...query, limit: PAGE_ROWS, cursor },
      });
      yield* page.items;
      cursor = page.next;
    } while (cursor !== null);
  }

  /** Resolves with a successful answer, before its body is read. */
  async open(path: string, { query = {}, headers, ...call }: Call): Promise<IncomingMessage> {
    const url = new URL(`${path}?${toSearch(query)}`, this.base);
    const request = {
      silenceMs: SILENCE_MS,
      ...call,
      headers: { ...this.credentials, ...headers },
    };
    const answer = await send(url, request).catch((error: unknown) => this.fail(error));
    if ((answer.statusCode ?? 0) < 300) return answer;
    throw await this.errorOf(answer);
  }

  strangerError(): Error {
    return new Error(`${this.address} does not answer like an oddlobe archive: check --url`);
  }

  private async errorOf(answer: IncomingMessage): Promise<Error> {
    const status = answer.statusCode ?? 0;
    const { message } = (parseJson(await this.readAll(answer)) ?? {}) as { message?: string };
    const said = `${this.address} answered ${status}: ${message ?? answer.statusMessage}`;
    if (BUSY_STATUSES.includes(status)) return new BusyError(said, retryAfterMs(answer.headers));
    if (ABSENT_STATUSES.includes(status)) return new UnreachableError(said);
    if (status === 401) return new Error(`${this.address} needs its token: set ODDLOBE_TOKEN`);
    // A 404 names a missing record, unless it comes from Express or from another server.
    if (status === 404 && /^(Cannot |$)/.test(message ?? '')) return this.strangerError();
    return REFUSAL_STATUSES.includes(status) ? new RefusedError(said) : new Error(said);
  }

  private async readAll(answer: IncomingMessage): Promise<string> {
    let text = '';
    try {
      for await (const chunk of readChunks(answer)) text += chunk;
    } catch (error) {
      this.fail(error);
    }
    return text;
  }

  private fail(error: unknown): never {
    if (!(error instanceof NoAnswerError)) throw error;
    throw new UnreachableError(`cannot reach ${this.address} (${error.message})`);
  }
}

/** The result ends in a slash, so that routes resolve under the path of a reverse proxy. */
function parseUrl(text: string | undefined): URL {
  if (!text) throw new UsageError('give --url, or set ODDLOBE_URL');
  const full = text.includes('://') ? text : `http://${text}`;
  if (!/^https?:/i.test(full) || !URL.canParse(full)) {
    throw new UsageError('--url: expected an address such as http://127.0.0.1:8080');
  }
  const url = new URL(full);
  url.pathname = url.pathname.replace(/\/*$/, '/');
  return url;
}

function toSearch(query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== null);
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
