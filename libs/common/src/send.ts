import * as http from 'node:http';
import * as https from 'node:https';

export interface Request {
  readonly method?: 'GET' | 'POST' | 'DELETE';
  readonly headers?: http.OutgoingHttpHeaders;
  readonly body?: Uint8Array | string;
  /** The request, or the reading of its answer, fails after a silence this long. */
  readonly silenceMs: number;
  readonly signal?: AbortSignal;
  /** PEM certificates to trust in place of Node's own. */
  readonly ca?: string[];
}

/** No answer came. The message is an error code, since a URL may be a secret. */
export class NoAnswerError extends Error {}

/**
 * Resolves once the answer's headers are in. Connections are kept alive, and redirects are not
 * followed. It stands in for `fetch`, which costs several times the CPU for each request.
 */
export function send(url: URL, request: Request): Promise<http.IncomingMessage> {
  const { method, headers, body, silenceMs, signal, ca } = request;
  const protocol = url.protocol === 'https:' ? https : http;
  return new Promise((resolve, reject) => {
    const outgoing = protocol.request(url, { method, headers, signal, ca, timeout: silenceMs });
    outgoing.on('response', resolve);
    outgoing.on('timeout', () => outgoing.destroy(new NoAnswerError('ETIMEDOUT')));
    outgoing.on('error', (error) => reject(asNoAnswer(error)));
    outgoing.end(body);
  });
}

/** An answer's text, piece by piece. A connection that breaks is a `NoAnswerError`. */
export async function* readChunks(answer: http.IncomingMessage): AsyncGenerator<string> {
  try {
    yield* answer.setEncoding('utf8');
  } catch (error) {
    throw asNoAnswer(error);
  }
}

function asNoAnswer(error: unknown): NoAnswerError {
  if (error instanceof NoAnswerError) return error;
  return new NoAnswerError((error as NodeJS.ErrnoException).code ?? 'connection failed');
}
