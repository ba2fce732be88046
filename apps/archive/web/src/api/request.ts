export class RequestError extends Error {
  constructor(
    message: string,
    /** Undefined when no answer came. */
    readonly status?: number,
  ) {
    super(message);
  }
}

export const isNotFound = (error: unknown): boolean =>
  error instanceof RequestError && error.status === 404;

const TIMEOUT_MS = 30_000;

async function refusal(response: Response): Promise<RequestError> {
  const body = (await response.json().catch(() => ({}))) as { message?: string };
  const { status } = response;
  return new RequestError(body.message ?? `The monitor answered with status ${status}.`, status);
}

/** Calls the archive that served the page. Fails with a message that is fit to show. */
export async function request<Body>(path: string, init: RequestInit = {}): Promise<Body> {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const signal = init.signal ? AbortSignal.any([init.signal, timeout]) : timeout;
  // Browsers refuse to fetch an address that inherits a user and password from the page's.
  const url = new URL(path, location.origin + location.pathname);
  const response = await fetch(url, { ...init, signal }).catch(() => {
    throw new RequestError('The monitor does not answer.');
  });
  if (!response.ok) throw await refusal(response);
  return (response.status === 204 ? undefined : await response.json()) as Body;
}
