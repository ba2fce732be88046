import { createHash, timingSafeEqual } from 'node:crypto';
import type { Request, RequestHandler } from 'express';
import { isLoopback } from '#settings';
import type { Settings } from '../settings.js';

/** Probes of an orchestrator carry no token, and these routes tell nothing of the survey. */
const OPEN_PATHS = new Set(['/health/live', '/health/ready']);

/** Middleware and not a Nest guard, so that it covers static files and runs before a body is read. */
export function accessControl({ host, token }: Settings): RequestHandler {
  const onLoopback = isLoopback(host);
  const tokenDigest = token === undefined ? undefined : digest(token);

  return (request, response, next) => {
    const refuse = (statusCode: number, message: string): void =>
      void response.status(statusCode).json({ statusCode, message });

    // A foreign page can reach loopback through a DNS name of its own, or by posting across sites.
    if (onLoopback && !namesLoopback(request.headers.host)) {
      return refuse(403, 'The Host header must name this machine: localhost or 127.0.0.1');
    }
    if (isCrossOrigin(request)) return refuse(403, 'Requests from other sites are refused');

    const needsToken = tokenDigest !== undefined && !OPEN_PATHS.has(request.path);
    if (needsToken && !timingSafeEqual(digest(offeredToken(request)), tokenDigest)) {
      response.setHeader('WWW-Authenticate', 'Basic realm="oddlobe", charset="UTF-8"');
      return refuse(401, 'Send the token as "Authorization: Bearer", or as the password');
    }
    response.setHeader('X-Content-Type-Options', 'nosniff');
    next();
  };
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
