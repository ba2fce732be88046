import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Controller, Get, NotFoundException, Param, Post, Query, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { History } from '#history';
import { MAX_MESSAGE_BYTES } from '#messages';
import { Admission } from '../uploads/admission.js';
import { Illustrator } from './illustrator.js';
import { StoredPictures } from './stored-pictures.js';

const compress = promisify(gzip);

const previewQuery = z.strictObject({ beam: z.coerce.number().positive().optional() });

/** Pixels for the page to colour. They ship with it, and are no part of the public API. */
@ApiExcludeController()
@Controller('page')
export class PicturesController {
  constructor(
    private readonly history: History,
    private readonly pictures: StoredPictures,
    private readonly illustrator: Illustrator,
    private readonly admission: Admission,
  ) {}

  @Get('pictures/:id/cleaned')
  async cleaned(@Param('id') id: string, @Res() response: Response): Promise<void> {
    await send(response, await this.pictures.cleaned(id));
  }

  @Get('pictures/:id/original')
  async original(@Param('id') id: string, @Res() response: Response): Promise<void> {
    await send(response, await this.pictures.original(id));
  }

  @Get('pictures/:id/thumbnail')
  async thumbnail(@Param('id') id: string, @Res() response: Response): Promise<void> {
    await send(response, await this.pictures.thumbnail(id));
  }

  @Get('pictures/:id/illustration')
  async illustration(@Param('id') id: string, @Res() response: Response): Promise<void> {
    const source = await this.history.sources.find(id);
    const own = source?.status === 'scored' && (await this.pictures.ownImage(id));
    await send(response, own ? await this.illustrator.illustrate(own.image, source.model) : null);
  }

  @Post('preview')
  async preview(
    @Query({ schema: previewQuery }) { beam }: z.infer<typeof previewQuery>,
    @Res() response: Response,
  ): Promise<void> {
    const preview = await this.admission.withBody(response.req, MAX_MESSAGE_BYTES, (file) =>
      this.illustrator.preview(file, beam),
    );
    await send(response.status(200), preview);
  }
}

/** A cleaned cutout or a mask is mostly zeros, which gzip all but removes. */
async function send(response: Response, picture?: object | null): Promise<void> {
  if (!picture) throw new NotFoundException('The history has no such picture of this source');
  // A retraining changes what a source's address gives, so the browser keeps it only briefly.
  response.type('json').vary('Accept-Encoding').set('Cache-Control', 'private, max-age=300');
  const json = JSON.stringify(picture);
  if (!response.req.acceptsEncodings('gzip')) return void response.send(json);
  response.set('Content-Encoding', 'gzip').send(await compress(json, { level: 1 }));
}
