import { constants, gunzipSync } from 'node:zlib';
import { Injectable, StreamableFile } from '@nestjs/common';
import { type CleanedCutout, History } from '#history';
import { encodePng, type Format, formatOf, keptFits, memorySource, writeFits } from '#imaging';
import { found } from './found.js';

const MEDIA_TYPES: Record<Format, string> = {
  fits: 'application/fits',
  png: 'image/png',
  jpeg: 'image/jpeg',
  gzip: 'application/gzip',
};
const LONGEST_NAME = 100;
const GZIP_PEEK_BYTES = 4096;

/** A source's pixels as files. */
@Injectable()
export class FilesService {
  constructor(private readonly history: History) {}

  async bestFits(observationId: string): Promise<StreamableFile> {
    const original = await this.history.alerts.original(observationId);
    if (original && formatsOf(original)[0] === 'fits') return this.asSent(observationId, original);
    const kept = await this.history.pixels.of(observationId);
    if (!kept) return this.cleaned(observationId);
    const id = await this.idOf(observationId);
    return download(keptFits(kept, { OBJECT: id }), id, ['fits']);
  }

  async original(observationId: string): Promise<StreamableFile> {
    const original = await this.history.alerts.original(observationId);
    return this.asSent(observationId, found(original, 'original file', observationId));
  }

  async cleaned(observationId: string): Promise<StreamableFile> {
    const { id, ra, dec, raster, pixelArcsec, beamArcsec } = await this.cutout(observationId);
    const fits = writeFits(raster, {
      centre: ra === null || dec === null ? undefined : { ra, dec },
      pixelArcsec: pixelArcsec ?? undefined,
      beamArcsec: beamArcsec ?? undefined,
      cards: { OBJECT: id, COMMENT: 'Cleaned by oddlobe: background removed, peak scaled to 1' },
    });
    return download(fits, `${id}-cleaned`, ['fits']);
  }

  async thumbnail(observationId: string): Promise<StreamableFile> {
    const { raster, pixelArcsec } = await this.cutout(observationId);
    // The square root brings out faint wings. Only FITS has a pixel size, and starts at the bottom.
    const stretched = { ...raster, pixels: raster.pixels.map(Math.sqrt) };
    const png = await encodePng(stretched, { northUp: pixelArcsec !== null });
    return new StreamableFile(png, { type: MEDIA_TYPES.png });
  }

  private async cutout(observationId: string): Promise<CleanedCutout> {
    return found(await this.history.sources.cleaned(observationId), 'pixels', observationId);
  }

  private async asSent(observationId: string, file: Buffer): Promise<StreamableFile> {
    return download(file, await this.idOf(observationId), formatsOf(file));
  }

  private async idOf(observationId: string): Promise<string> {
    // On Kafka an alert can be stored a moment before its source.
    return (await this.history.sources.find(observationId))?.id ?? observationId;
  }
}

/** From the inside out, as in a file name. */
function formatsOf(file: Buffer): Format[] {
  const format = formatOf(memorySource(file));
  if (format !== 'gzip') return format ? [format] : [];
  const start = file.subarray(0, GZIP_PEEK_BYTES);
  const inner = formatOf(memorySource(gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH })));
  return inner ? [inner, format] : [format];
}

function download(file: Buffer, name: string, formats: Format[]): StreamableFile {
  // The name is the sender's text, and must be harmless in a header, a path and a shell.
  const stem = name.replace(/[^\w+.-]|^[.-]/g, '_').slice(0, LONGEST_NAME);
  const extensions = formats.map((format) => (format === 'gzip' ? 'gz' : format));
  const outermost = formats.at(-1);
  return new StreamableFile(file, {
    type: outermost && MEDIA_TYPES[outermost],
    disposition: `attachment; filename="${[stem, ...extensions].join('.')}"`,
  });
}
