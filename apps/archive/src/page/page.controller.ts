import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Controller, Get, NotFoundException, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';

const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve('#package.json'));
const BUILT_PAGE = join(PACKAGE_ROOT, 'dist', 'web');
const ASSETS = join(BUILT_PAGE, 'assets');

/** Nothing from another origin, nothing inline, and no text ever parsed as HTML. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'img', 'font', 'connect'].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

@ApiExcludeController()
@Controller()
export class PageController {
  @Get()
  async page(@Res() response: Response): Promise<void> {
    const sent = await sendFile(response, BUILT_PAGE, 'index.html', 'no-cache');
    if (!sent) throw new NotFoundException('The web page is not built: run "npm run build"');
  }

  /** An asset's name holds a hash of its content, so it can be kept for good. */
  @Get('assets/:name')
  async asset(@Param('name') name: string, @Res() response: Response): Promise<void> {
    const sent = await sendFile(response, ASSETS, name, 'max-age=31536000, immutable');
    if (!sent) throw new NotFoundException('The web page has no such asset');
  }
}

/** Answers whether a response went out. Express refuses a name that leads out of `root`. */
function sendFile(
  response: Response,
  root: string,
  name: string,
  caching: string,
): Promise<boolean> {
  const headers = { 'Content-Security-Policy': CONTENT_SECURITY_POLICY, 'Cache-Control': caching };
  return new Promise((resolve) =>
    response.sendFile(name, { root, headers }, () => resolve(response.headersSent)),
  );
}
