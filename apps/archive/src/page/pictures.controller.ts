import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Controller, Get, NotFoundException, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { History } from '#history';
import { readImage } from '#imaging';
import { toPicture } from './picture.js';
import type { PictureJson } from './picture.types.js';

const compress = promisify(gzip);

/** Pixels for the page to colour. They ship with it, and are no part of the public API. */
@ApiExcludeController()
@Controller('page/pictures/:observationId')
export class PicturesController {
  constructor(private readonly history: History) {}

  @Get('cleaned')
  async cleaned(
    @Param('observationId') observationId: string,
    @Res() response: Response,
  ): Promise<void> {
    const cutout = await this.history.sources.cleaned(observationId);
    if (!cutout) throw new NotFoundException('The history has no cleaned cutout of this source');
    const image = {
      ...cutout.raster,
      pixelArcsec: cutout.pixelArcsec ?? undefined,
      beamArcsec: cutout.beamArcsec ?? undefined,
    };
    await send(response, toPicture(image, 'cleaned'));
  }

  @Get('original')
  async original(
    @Param('observationId') observationId: string,
    @Res() response: Response,
  ): Promise<void> {
    const file = await this.history.alerts.original(observationId);
    if (!file) throw new NotFoundException('The history has no original file of this source');
    await send(response, toPicture(await readImage(file), 'original'));
  }
}

/** A cleaned cutout is mostly zeros, which gzip all but removes. */
async function send(response: Response, picture: PictureJson): Promise<void> {
  response.type('json').vary('Accept-Encoding').set('Cache-Control', 'private, max-age=3600');
  const json = JSON.stringify(picture);
  if (!response.req.acceptsEncodings('gzip')) return void response.send(json);
  response.set('Content-Encoding', 'gzip').send(await compress(json, { level: 1 }));
}
