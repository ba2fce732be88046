import { Controller, Get, Param, type StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import { FilesService } from './files.service.js';

@ApiTags('sources')
@Controller('api/sources/:observationId')
export class FilesController {
  constructor(private readonly files: FilesService) {}

  @Get('fits')
  @ApiOperation({
    summary:
      "The best FITS that is kept: an alert's file, the source's own pixels or the cleaned ones",
  })
  @ApiProduces('application/fits', 'application/gzip')
  fits(@Param('observationId') id: string): Promise<StreamableFile> {
    return this.files.bestFits(id);
  }

  @Get('original')
  @ApiOperation({ summary: "An alert's file as it was sent, in whatever format" })
  @ApiProduces('application/fits', 'application/gzip', 'image/png', 'image/jpeg')
  original(@Param('observationId') id: string): Promise<StreamableFile> {
    return this.files.original(id);
  }

  @Get('cleaned')
  @ApiOperation({ summary: 'The pixels that were described, as FITS' })
  @ApiProduces('application/fits')
  cleaned(@Param('observationId') id: string): Promise<StreamableFile> {
    return this.files.cleaned(id);
  }

  @Get('thumbnail')
  @ApiOperation({ summary: 'The cleaned cutout as a grey PNG' })
  @ApiProduces('image/png')
  thumbnail(@Param('observationId') id: string): Promise<StreamableFile> {
    return this.files.thumbnail(id);
  }
}
