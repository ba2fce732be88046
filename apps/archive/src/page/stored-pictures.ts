import { Injectable } from '@nestjs/common';
import { History } from '#history';
import { type KeptImage, readImage, type SkyImage } from '#imaging';
import { fieldAround, isLarge, showable, toPicture, wholeField } from './picture.js';
import type { Field, PictureJson, Point } from './shapes.js';

/** A source's own pixels: the file that was sent, or the part of it that the history keeps. */
interface OwnImage {
  kind: 'sent' | 'kept';
  image: SkyImage;
  /** The middle of the part that is kept, which lies about the source. */
  middle: Point;
}

const targetOf = ({ target, width, height }: SkyImage): Point =>
  target ? [target[0] + 0.5, target[1] + 0.5] : [width / 2, height / 2];

/** The history has a cleaned cutout's scale but not its place, so only its reach is used. */
function closeUpOf({ image, middle }: OwnImage, cleaned?: SkyImage): Field {
  if (!cleaned) return wholeField(image);
  const { centre, sidePx } = fieldAround(cleaned);
  const offCentrePx = Math.max(
    Math.abs(centre[0] - cleaned.width / 2),
    Math.abs(centre[1] - cleaned.height / 2),
  );
  const scale =
    cleaned.pixelArcsec && image.pixelArcsec ? cleaned.pixelArcsec / image.pixelArcsec : 1;
  return { centre: middle, sidePx: scale * (sidePx + 2 * offCentrePx) };
}

/** The pictures of a source in the history. Each is undefined when it has none. */
@Injectable()
export class StoredPictures {
  constructor(private readonly history: History) {}

  async cleaned(observationId: string): Promise<PictureJson | undefined> {
    const image = await this.cleanedImage(observationId);
    return image && toPicture(image, 'cleaned', fieldAround(image));
  }

  /** The most that the history has of the image. */
  async original(observationId: string): Promise<PictureJson | undefined> {
    return this.picture(observationId, await this.ownImage(observationId));
  }

  /** The least that shows the source. */
  async thumbnail(observationId: string): Promise<PictureJson | undefined> {
    return this.picture(observationId, await this.kept(observationId));
  }

  async ownImage(observationId: string): Promise<OwnImage | undefined> {
    const kept = await this.kept(observationId);
    const file = await this.history.alerts.original(observationId);
    if (!file) return kept;

    // The file is read as the scorer read it, with what the sender said beside it.
    const { ra = null, dec = null } = (await this.history.sources.find(observationId)) ?? {};
    const position = ra === null || dec === null ? undefined : { ra, dec };
    const { beamArcsec, beamFrom, noise } = kept?.image ?? {};
    const sent = await readImage(file, { position, beamArcsec, noise });
    if (!kept) {
      const image = showable(sent);
      return { kind: 'sent', image, middle: wholeField(image).centre };
    }
    if (isLarge(sent)) return kept;
    const [here, there] = [targetOf(sent), targetOf(kept.image)];
    const middle = [0, 1].map(
      (axis) => here[axis] + kept.image.binning * (kept.middle[axis] - there[axis]),
    );
    return { kind: 'sent', image: { ...sent, beamFrom }, middle: [middle[0], middle[1]] };
  }

  private async kept(
    observationId: string,
  ): Promise<(OwnImage & { image: KeptImage }) | undefined> {
    const image = await this.history.pixels.of(observationId);
    return image && { kind: 'kept', image, middle: wholeField(image).centre };
  }

  private async picture(observationId: string, own?: OwnImage): Promise<PictureJson | undefined> {
    if (!own) return this.cleaned(observationId);
    return toPicture(own.image, own.kind, closeUpOf(own, await this.cleanedImage(observationId)));
  }

  private async cleanedImage(observationId: string): Promise<SkyImage | undefined> {
    const cutout = await this.history.sources.cleaned(observationId);
    return (
      cutout && {
        ...cutout.raster,
        pixelArcsec: cutout.pixelArcsec ?? undefined,
        beamArcsec: cutout.beamArcsec ?? undefined,
      }
    );
  }
}
