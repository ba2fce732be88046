import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Request, Response } from 'express';
import { Log } from '../log.js';

const RETRY_AFTER_SECONDS = 1;

/** Every failed request is answered here, as `{statusCode, message}`. */
@Catch()
export class JsonExceptionFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    const response = http.getResponse<Response>();
    const refusal = asRefusal(error);
    if (!refusal) {
      const { method, path } = http.getRequest<Request>();
      this.log.error({ err: error, method, path }, 'request failed');
    }
    if (response.headersSent) return void response.destroy();

    const body = refusal ?? { statusCode: 500, message: "Internal error: see the monitor's log" };
    if (body.statusCode === 429 || body.statusCode === 503) {
      response.setHeader('Retry-After', RETRY_AFTER_SECONDS);
    }
    response.status(body.statusCode).type('json').json(body);
  }
}

/** An error that was raised on purpose, by us or by Express, for the client to read. */
function asRefusal(error: unknown): { statusCode: number; message: string } | undefined {
  if (error instanceof HttpException) {
    const { message = error.message } = error.getResponse() as { message?: string | string[] };
    return { statusCode: error.getStatus(), message: [message].flat().join('; ') };
  }
  if (!(error instanceof Error) || !('status' in error)) return undefined;
  const statusCode = Number(error.status);
  return statusCode >= 400 && statusCode < 500 ? { statusCode, message: error.message } : undefined;
}
