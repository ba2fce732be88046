import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import express from 'express';
import type { Observable } from 'rxjs';

/** An upload is an image whatever type its sender claims, so its body is left alone. */
const isJsonForApi = ({ url = '', headers }: IncomingMessage): boolean =>
  !url.startsWith('/api/cutouts') && /^application\/json\b/.test(headers['content-type'] ?? '');

const readJson = promisify(express.json({ type: isJsonForApi }));

/** Nest's own parser runs before the guards, so it would read the bodies of strangers too. */
export class JsonBodyInterceptor implements NestInterceptor {
  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const http = context.switchToHttp();
    await readJson(http.getRequest(), http.getResponse());
    return next.handle();
  }
}
