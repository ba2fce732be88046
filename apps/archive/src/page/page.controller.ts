import { Controller, Get, NotFoundException, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { packageFile } from '#common';
import { Settings } from '#service';
import type { PageSettings } from './shapes.js';

const BUILT_PAGE = packageFile('dist', 'web');
const ASSETS = packageFile('dist', 'web', 'assets');

/** Nothing inline, no text ever parsed as HTML, and nothing from outside but optical images. */
const contentSecurityPolicy = (overlayUrl?: string): string =>
  [
    "default-src 'none'",
    ...['script', 'style', 'font', 'connect', 'worker'].map((kind) => `${kind}-src 'self'`),
    `img-src 'self'${overlayUrl ? ` ${new URL(overlayUrl).origin}` : ''}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');

@ApiExcludeController()
@Controller()
export class PageController {
  constructor(private readonly settings: Settings) {}

  @Get()
  async page(@Res() response: Response): Promise<void> {
    const sent = await this.sendFile(response, BUILT_PAGE, 'index.html', 'no-cache');
    if (!sent) throw new NotFoundException('The web page is not built: run "npm run build"');
  }

  /** An asset's name holds a hash of its content, so it can be kept for good. */
  @Get('assets/:name')
  async asset(@Param('name') name: string, @Res() response: Response): Promise<void> {
    const sent = await this.sendFile(response, ASSETS, name, 'max-age=31536000, immutable');
    if (!sent) throw new NotFoundException('The web page has no such asset');
  }

  @Get('page/settings')
  pageSettings(): PageSettings {
    return { overlayUrl: this.settings.overlayUrl ?? null };
  }

  /** Answers whether a response went out. Express refuses a name that leads out of `root`. */
  private sendFile(
    response: Response,
    root: string,
    name: string,
    caching: string,
  ): Promise<boolean> {
    response.set('Content-Security-Policy', contentSecurityPolicy(this.settings.overlayUrl));
    const headers = { 'Cache-Control': caching };
    return new Promise((resolve) =>
      response.sendFile(name, { root, headers }, () => resolve(response.headersSent)),
    );
  }
}
