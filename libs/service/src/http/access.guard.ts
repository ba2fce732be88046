import { createHash, timingSafeEqual } from 'node:crypto';
import {
  type CanActivate,
  type ExecutionContext,
  ForbiddenException,
  Injectable,
  type OnModuleInit,
  UnauthorizedException,
} from '@nestjs/common';
import { HttpAdapterHost, Reflector } from '@nestjs/core';
import type { Request, RequestHandler, Response } from 'express';
import { isLoopback } from '#settings';
import { Settings } from '../settings.js';

/** For an orchestrator's probes, which carry no token and learn nothing of the survey. */
export const NeedsNoToken = Reflector.createDecorator<void, true>({ transform: () => true });

/** Stands before every route: it refuses other sites' pages, and clients without the token. */
@Injectable()
export class AccessGuard implements CanActivate, OnModuleInit {
  constructor(
    private readonly settings: Settings,
    private readonly reflector: Reflector,
    private readonly http: HttpAdapterHost,
  ) {}

  /** Nest has added every route by now, and not yet its 404. So this meets what fits no route. */
  onModuleInit(): void {
    this.http.httpAdapter.use(this.middleware);
  }

  canActivate(context: ExecutionContext): boolean {
    const http = context.switchToHttp();
    this.checkSite(http.getRequest(), http.getResponse());
    if (!this.reflector.get(NeedsNoToken, context.getHandler())) {
      this.checkToken(http.getRequest(), http.getResponse());
    }
    return true;
  }

  /** The same checks, for routes that have no Nest controller. */
  readonly middleware: RequestHandler = (request, response, next) => {
    this.checkSite(request, response);
    this.checkToken(request, response);
    next();
  };

  /** A foreign page can reach loopback through a DNS name of its own, or by posting across sites. */
  private checkSite(request: Request, response: Response): void {
    response.setHeader('X-Content-Type-Options', 'nosniff');
    if (isLoopback(this.settings.host) && !namesLoopback(request.headers.host)) {
      throw new ForbiddenException(
        'The Host header must name this machine: localhost or 127.0.0.1',
      );
    }
    if (isCrossOrigin(request))
      throw new ForbiddenException('Requests from other sites are refused');
  }

  private checkToken(request: Request, response: Response): void {
    const { token } = this.settings;
    if (token === undefined || timingSafeEqual(digest(offeredToken(request)), digest(token)))
      return;
    response.setHeader('WWW-Authenticate', 'Basic realm="oddlobe", charset="UTF-8"');
    throw new UnauthorizedException(
      'Send the token as "Authorization: Bearer", or as the password',
    );
  }
}

function digest(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}

function namesLoopback(hostHeader = ''): boolean {
  const name = hostHeader.replace(/:\d+$/, '').replace(/^\[(.*)]$/, '$1');
  return isLoopback(name.toLowerCase());
}

function isCrossOrigin({ headers: { origin, host } }: Request): boolean {
  return origin !== undefined && (!URL.canParse(origin) || new URL(origin).host !== host);
}

function offeredToken({ headers: { authorization = '' } }: Request): string {
  const [, scheme = '', credentials = ''] = /^(\w+) +(.*)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === 'bearer') return credentials;
  if (scheme.toLowerCase() !== 'basic') return '';
  const userAndPassword = Buffer.from(credentials, 'base64').toString();
  return userAndPassword.slice(userAndPassword.indexOf(':') + 1);
}
