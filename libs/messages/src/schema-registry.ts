import { unescape } from 'node:querystring';
import { LRUCache } from 'lru-cache';
import { MessageError, RegistryUnavailableError } from './errors.js';

const TIMEOUT_MS = 5000;
/** The registry's own code for a missing schema. A bare 404 may come from a wrong URL. */
const SCHEMA_NOT_FOUND = 40403;

interface Answer {
  schema?: unknown;
  schemaType?: unknown;
  error_code?: unknown;
}

/** Looks schemas up by id in a registry that speaks Confluent's REST API. */
export class SchemaRegistry {
  /** Holds no credentials and no query, so it may be shown. */
  private readonly base: string;
  readonly #headers: Record<string, string> = {};
  readonly #query: string;
  private readonly schemas = new LRUCache<number, Promise<string>>({ max: 256 });

  constructor(url: string) {
    if (!URL.canParse(url) || !/^https?:/i.test(url)) {
      throw new Error('The schema registry URL is not a valid http or https URL');
    }
    const { origin, pathname, search, username, password } = new URL(url);
    this.base = origin + pathname.replace(/\/$/, '');
    this.#query = search;
    if (username || password) {
      const credentials = Buffer.from(`${unescape(username)}:${unescape(password)}`);
      this.#headers.authorization = `Basic ${credentials.toString('base64')}`;
    }
  }

  schema(id: number): Promise<string> {
    const cached = this.schemas.get(id);
    if (cached) return cached;
    const pending = this.lookUp(id);
    this.schemas.set(id, pending);
    pending.catch(() => this.schemas.delete(id));
    return pending;
  }

  private async lookUp(id: number): Promise<string> {
    const response = await this.request(id);
    const answer = ((await response.json().catch(() => null)) ?? {}) as Answer;
    if (response.status === 404 && answer.error_code === SCHEMA_NOT_FOUND) {
      throw new MessageError('unknown-schema', `the schema registry has no schema ${id}`);
    }
    if (!response.ok || typeof answer.schema !== 'string') {
      throw this.unavailable(`answered HTTP ${response.status} with no schema`);
    }
    if ((answer.schemaType ?? 'AVRO') !== 'AVRO') {
      throw new MessageError('not-avro', `schema ${id} in the registry is not an Avro schema`);
    }
    return answer.schema;
  }

  private async request(id: number): Promise<Response> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    try {
      const url = `${this.base}/schemas/ids/${id}${this.#query}`;
      return await fetch(url, { headers: this.#headers, redirect: 'manual', signal });
    } catch (error) {
      // Only the code is passed on: the error's own text may repeat the URL.
      const code = (error as { cause?: { code?: string } }).cause?.code ?? 'no answer';
      throw this.unavailable(`cannot be reached (${code})`);
    }
  }

  private unavailable(why: string): Error {
    return new RegistryUnavailableError(`The schema registry at ${this.base} ${why}`);
  }
}
